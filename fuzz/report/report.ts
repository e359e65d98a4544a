import { VERSION } from "../../src/core/version.js";
import { catalogue } from "../../src/formats/catalogue.js";
import { SCHEMA_VERSION } from "../../src/report/report.js";
import { coverageByFile, coverageByPart, type FileCoverage, type PartCoverage } from "../coverage/coverage.js";
import { countsOf, type Tally } from "../engine/tally.js";
import type { Failure } from "../folder/state.js";
import type { WorkingFolder } from "../folder/working-folder.js";
import { groupBy } from "../mutators/layout.js";
import { ORACLES } from "../oracles/oracle.js";
import { replayCommand } from "./replay-command.js";

export const FATES = ["rejected", "unrecognized", "refused", "samePicture", "otherPicture", "failed"] as const;
/** Raised where a path is opened, which the fuzzer's inputs never pass. */
const NOT_FROM_CONTENT = /^(io\.|limit\.bytes)/;

export interface OutcomeRow extends Record<(typeof FATES)[number], number> {
  /** The format of the file that was mutated. */
  format: string;
  mutator: string;
  runs: number;
  /** For each error code, how many of the rejected inputs had it. */
  codes: Record<string, number>;
}

export interface ReportedFailure extends Omit<Failure, "extension"> {
  /** The minimized input, and the one that the fuzzer made. */
  file: string;
  original: string;
  replay: string;
}

export interface Reencoding {
  format: string;
  exact: number;
  /** Valid inputs that came back as other bytes for the same picture, by the field of the first such byte. */
  differing: Record<string, number>;
}

export interface FuzzReport {
  schemaVersion: typeof SCHEMA_VERSION;
  version: string;
  seed: number;
  runs: number;
  /** Added up over sittings and shards. */
  seconds: number;
  failures: ReportedFailure[];
  campaigns: { seed: number; shard: string }[];
  layers: string[];
  queueSize: number;
  oracles: { name: string; promise: string; failures: number }[];
  outcomes: OutcomeRow[];
  reencodings: Reencoding[];
  coverage: { reached: number; branches: number; parts: PartCoverage[]; files: FileCoverage[] };
  codesNeverReached: string[];
}

export const sumOf = <Item>(items: readonly Item[], countOf: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + countOf(item), 0);

function outcomesOf(tally: Tally): OutcomeRow[] {
  const cellOf = ({ words }: { words: string[] }): string => `${words[0]} ${words[1]}`;
  const errors = countsOf(tally, "error");
  const byLastWord = (counts: typeof errors): Record<string, number> =>
    Object.fromEntries(counts.map(({ words, count }) => [words[2], count]));
  return groupBy(countsOf(tally, "fate"), cellOf).map((counts) => {
    const [format = "", mutator = ""] = counts[0]!.words;
    const none = { rejected: 0, unrecognized: 0, refused: 0, samePicture: 0, otherPicture: 0, failed: 0 };
    const codes = byLastWord(errors.filter((error) => cellOf(error) === cellOf(counts[0]!)));
    return { format, mutator, runs: sumOf(counts, ({ count }) => count), ...none, ...byLastWord(counts), codes };
  });
}

function reencodingsOf(tally: Tally): Reencoding[] {
  return groupBy(countsOf(tally, "reencoded"), ({ words }) => words[0]).map((counts) => {
    const { "": exact = 0, ...differing } = Object.fromEntries(counts.map(({ words, count }) => [words[1]!, count]));
    return { format: counts[0]!.words[0]!, exact, differing };
  });
}

/** In a campaign on some of the formats, only the families of codes that it met are expected. */
function codesNeverReached(tally: Tally, coversAllFormats: boolean): string[] {
  const familyOf = (code: string): string => code.split(".")[0]!;
  const raised = new Set(countsOf(tally, "code").map(({ words }) => words[0]!));
  const met = new Set([...raised].map(familyOf));
  const isExpected = (code: string): boolean =>
    met.has(familyOf(code)) || (coversAllFormats && familyOf(code) !== "ksy");
  return catalogue
    .map(({ code }) => code)
    .filter((code) => !raised.has(code) && !NOT_FROM_CONTENT.test(code) && isExpected(code));
}

function describeFailure(failure: Failure, folder: WorkingFolder): ReportedFailure {
  const { extension: _, ...facts } = failure;
  const file = folder.failureFile(failure);
  const replay = replayCommand(file, failure.variant, folder.state.read);
  const attachments = failure.attachments?.map((name) => folder.attachmentPath(failure, name));
  return { ...facts, attachments, file, original: folder.failurePath(failure, "input"), replay };
}

export function makeFuzzReport(folder: WorkingFolder): FuzzReport {
  const { campaigns, runs, seconds, failures, layers, formats: chosen, queue, tally, read } = folder.state;
  // The branches of our own formats say nothing about a user's spec.
  const coverage = read.ksy ? { build: "", files: [], reached: [] } : folder.state.coverage;
  const files = coverageByFile(coverage);
  return {
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    seed: campaigns[0]?.seed ?? 0,
    runs,
    seconds: Math.round(seconds * 100) / 100,
    failures: failures.map((failure) => describeFailure(failure, folder)),
    campaigns: campaigns.map(({ seed, shard }) => ({ seed, shard })),
    layers,
    queueSize: queue.length,
    oracles: Object.entries(ORACLES).map(([name, promise]) => ({
      name,
      promise,
      failures: failures.filter(({ oracle }) => oracle === name).length,
    })),
    outcomes: outcomesOf(tally),
    reencodings: reencodingsOf(tally),
    coverage: {
      reached: coverage.reached.length,
      branches: sumOf(files, ({ branches }) => branches),
      parts: coverageByPart(files),
      files,
    },
    codesNeverReached: codesNeverReached(tally, chosen.length === 0 && !read.ksy),
  };
}
