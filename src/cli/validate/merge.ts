import { sep } from "node:path";
import { UsageError } from "../../core/errors.js";
import { VERSION } from "../../core/version.js";
import { openSavedReport, type SavedReport } from "../../report/validation/saved-report.js";
import type { Row, Settings } from "../../report/validation/writer.js";
import { walk } from "../../system/walk.js";
import type { Source } from "./source.js";

const BATCH = 256;
const NAMED_SHARDS = 10;

interface Head {
  row: Row;
  order: string;
  rest: AsyncGenerator<Row>;
}

async function headOf(rest: AsyncGenerator<Row>): Promise<Head[]> {
  const next = await rest.next();
  // With the lowest character for a separator, paths sort as a walk meets them.
  return next.done ? [] : [{ row: next.value, order: next.value.report.path.replaceAll(sep, "\0"), rest }];
}

/** The same result in two reports, as when a shard was run twice. */
function isRepeat(a: Head, b: Head | undefined): boolean {
  return a.order === b?.order && a.rest !== b.rest && JSON.stringify(a.row.report) === JSON.stringify(b.row.report);
}

async function* interleave(reports: readonly SavedReport[]): AsyncGenerator<Row[]> {
  const heads: Head[] = [];
  for (const { rows } of reports) heads.push(...(await headOf(rows)));
  let batch: Row[] = [];
  let last: Head | undefined;
  while (heads.length > 0) {
    const head = heads.reduce((least, other) => (other.order < least.order ? other : least));
    if (!isRepeat(head, last)) batch.push(head.row);
    last = head;
    heads.splice(heads.indexOf(head), 1, ...(await headOf(head.rest)));
    if (batch.length < BATCH) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

function missingShards(reports: readonly SavedReport[]): string[] {
  const present = new Set(reports.flatMap(({ settings }) => settings?.shard ?? []));
  const counts = new Set([...present].map((shard) => Number(shard.split("/")[1])));
  const all = [...counts].flatMap((count) => Array.from({ length: count }, (_, index) => `${index + 1}/${count}`));
  const missing = all.filter((shard) => !present.has(shard));
  const empty = reports.filter(({ settings }) => !settings).length;
  if (missing.length <= empty) return [];
  return [
    `no report of shard ${missing.slice(0, NAMED_SHARDS).join(", ")}${missing.length > NAMED_SHARDS ? " and more" : ""}`,
  ];
}

function jointSettings(reports: readonly SavedReport[]): Settings {
  const versions = reports.flatMap(({ version = VERSION, settings }) => [version, ...(settings?.otherVersions ?? [])]);
  return {
    strict: reports.some(({ settings }) => settings?.strict),
    ignored: reports.flatMap(({ settings }) => settings?.ignored ?? []),
    otherVersions: [...new Set(versions)].filter((version) => version !== VERSION).sort(),
  };
}

/** In a folder, as CI artifacts arrive, every .json and .jsonl file counts. */
function reportPaths(roots: readonly string[]): string[] {
  return Array.from(walk(roots))
    .filter(({ path, failure }) => failure || roots.includes(path) || /\.(jsonl?|ndjson)$/i.test(path))
    .map(({ path }) => path);
}

export async function mergeSource(roots: readonly string[]): Promise<Source> {
  const paths = reportPaths(roots);
  if (paths.length === 0) throw new UsageError(`there is no .json or .jsonl report in ${roots.join(", ")}`);
  const reports: SavedReport[] = [];
  for (const path of paths) reports.push(await openSavedReport(path));
  return {
    settings: jointSettings(reports),
    batches: interleave(reports),
    total: () => undefined,
    gaps: () => [
      ...missingShards(reports),
      ...paths.filter((_, index) => !reports[index]!.complete).map((path) => `${path} is itself incomplete`),
    ],
  };
}
