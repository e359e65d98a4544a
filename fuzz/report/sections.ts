import { grouped, plural } from "../../src/core/wording.js";
import type { Table } from "../../src/report/validation/phrases.js";
import { addTally } from "../engine/tally.js";
import { groupBy } from "../mutators/layout.js";
import type { Difference } from "../oracles/oracle.js";
import { FATES, type FuzzReport, type OutcomeRow, type ReportedFailure, sumOf } from "./report.js";

const FATE_HEADS = ["rejected", "unknown", "refused", "same", "other", "failed"];

export const FATE_LEGEND =
  "rejected: damaged; unknown: not recognized; refused: past a limit; same, other: accepted with the same or another picture";

/** Rounded down, so that 94.96 never reads as 95. */
export const percent = (part: number, whole: number): string =>
  `${(Math.floor((part / (whole || 1)) * 1000) / 10).toFixed(1)}%`;

function commonest(counts: Record<string, number>, most: number): string {
  const sorted = Object.entries(counts).sort(([, a], [, b]) => b - a);
  const shown = sorted.slice(0, most).map(([name, count]) => `${name} ${grouped(count)}`);
  return [...shown, ...(sorted.length > most ? [`${sorted.length - most} more`] : [])].join(", ");
}

export function summarySentence({ runs, seconds, campaigns, failures, coverage }: FuzzReport): string {
  const seeds = [...new Set(campaigns.map(({ seed }) => seed))];
  const shards = campaigns.length > 1 ? `, ${campaigns.length} shards` : "";
  const reach = `${percent(coverage.reached, coverage.branches)} of ${grouped(coverage.branches)} branches reached`;
  const found = failures.length === 0 ? "no failure" : plural(failures.length, "failure");
  return `${plural(runs, "run")} in ${grouped(Math.round(seconds))} s (seed ${seeds.join(", ")}${shards}): ${found}${coverage.branches > 0 ? `, ${reach}` : ""}`;
}

/** A row for each format or mutator. `codes` adds that many of the commonest error codes. */
export function outcomeTable(outcomes: readonly OutcomeRow[], by: "format" | "mutator", codes = 0): Table {
  const rows = groupBy(outcomes, (row) => row[by]).map((group) => [
    group[0]![by],
    ...(["runs", ...FATES] as const).map((fate) => sumOf(group, (row) => row[fate])),
    ...(codes > 0 ? [commonest(group.map((row) => row.codes).reduce(addTally, {}), codes)] : []),
  ]);
  rows.sort(([a], [b]) => (a! < b! ? -1 : 1));
  return { head: [by, "runs", ...FATE_HEADS, ...(codes > 0 ? ["rejected with"] : [])], rows };
}

export const oracleTable = ({ oracles }: FuzzReport): Table => ({
  head: ["oracle", "failures", "what it checks"],
  rows: oracles.map(({ name, failures, promise }) => [name, failures, promise]),
});

export const coverageTable = ({ coverage }: FuzzReport): Table => ({
  head: ["code in src/formats", "reached", "branches", "share"],
  rows: [...coverage.parts, { ...coverage, part: "all" }]
    .filter(({ branches }) => branches > 0)
    .map(({ part, reached, branches }) => [part, reached, branches, percent(reached, branches)]),
});

export const missedTable = ({ coverage }: FuzzReport): Table => ({
  head: ["file", "missed", "branches", "lines"],
  rows: coverage.files
    .filter(({ reached, branches }) => reached < branches)
    .map(({ path, reached, branches, missedLines }) => [path, branches - reached, branches, missedLines.join(", ")]),
});

export const reencodingTable = ({ reencodings }: FuzzReport): Table => ({
  head: ["format", "same bytes", "other bytes", "first differing in"],
  rows: reencodings.map(({ format, exact, differing }) => [
    format,
    exact,
    sumOf(Object.values(differing), Number),
    commonest(differing, 4),
  ]),
});

export function differenceLines({ byte, pixel }: Difference): string[] {
  return [
    ...(byte === undefined ? [] : [`first differing byte: ${byte}`]),
    ...(pixel ? [`first differing pixel: ${pixel.x},${pixel.y} is ${pixel.found} instead of ${pixel.expected}`] : []),
  ];
}

export const failureTitle = ({
  oracle,
  format,
  message,
}: Pick<ReportedFailure, "oracle" | "format" | "message">): string =>
  `${oracle} (${format ?? "no format"}): ${message}`;

export function failureLines(failure: ReportedFailure): string[] {
  const { run, count, size, minimizedSize, history, attachments = [] } = failure;
  const sizes =
    minimizedSize === undefined || minimizedSize === size
      ? plural(size, "byte")
      : `minimized from ${grouped(size)} to ${plural(minimizedSize, "byte")}`;
  return [
    ...differenceLines(failure),
    `${run === 0 ? "first in a seed file" : `first at run ${grouped(run)}`}, ${plural(count, "time")} in all; ${sizes}`,
    ...history.map((step, index) => `${index === 0 ? "from" : "then"} ${step}`),
    ...attachments.map((path) => `see ${path}`),
  ];
}
