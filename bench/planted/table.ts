import { groupBy } from "../../fuzz/mutators/layout.js";
import type { PlantedBug } from "../../fuzz/planted/planted-bug.js";
import { percent } from "../../fuzz/report/sections.js";
import { grouped } from "../../src/core/wording.js";
import { markdownTable, markdownText } from "../../src/report/markdown.js";
import { type Finds, SETUPS, type Setup } from "./trial.js";

export interface Results {
  runs: number;
  /** The bugs that the unmutated corpus shows, which are not counted. */
  revealed: string[];
  /** For each setup, one entry a seed. */
  trials: Record<Setup, Finds[]>;
}

const SETUP_NAMES = Object.keys(SETUPS) as Setup[];
const TITLES: Record<Setup, string> = { bytes: "bytes alone", structure: "with structure", feedback: "with feedback" };
const MISSED = Number.POSITIVE_INFINITY;

/** Bytes alone goes on for longer, or its misses would hide how many more runs it needs. */
export const limitOf = (setup: Setup, runs: number): number => (setup === "bytes" ? 3 * runs : runs);

const runsOf = ({ trials }: Results, setup: Setup, { id }: PlantedBug): number[] =>
  trials[setup].map((finds) => finds[id]?.run ?? MISSED);

const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => (a === b ? 0 : a - b))[values.length >> 1]!;

function cell(results: Results, setup: Setup, bug: PlantedBug): string {
  const runs = runsOf(results, setup, bug);
  const found = runs.filter((run) => run !== MISSED).length;
  const middle = median(runs) === MISSED ? `over ${grouped(limitOf(setup, results.runs))}` : grouped(median(runs));
  return found === runs.length ? middle : `${middle} (${found} of ${runs.length})`;
}

function summaryRow(results: Results, setup: Setup, bugs: readonly PlantedBug[]): string[] {
  const all = bugs.map((bug) => runsOf(results, setup, bug).map((run) => (run > results.runs ? MISSED : run)));
  const share = (flags: boolean[]): string => {
    const count = flags.filter(Boolean).length;
    return `${count} of ${flags.length} (${percent(count, flags.length)})`;
  };
  return [
    TITLES[setup],
    String(results.trials[setup].length),
    share(all.flat().map((run) => run !== MISSED)),
    share(all.map((runs) => median(runs) !== MISSED)),
    share(all.map((runs) => !runs.includes(MISSED))),
  ];
}

/** A miss counts as the limit, so the ratio is a lower bound wherever bytes alone misses more. */
function hardestSentence(results: Results, bugs: readonly PlantedBug[]): string {
  const capped = (setup: Setup, bug: PlantedBug): number =>
    Math.min(limitOf(setup, results.runs), median(runsOf(results, setup, bug)));
  const threshold = bugs.map((bug) => capped("bytes", bug)).sort((a, b) => b - a)[Math.ceil(bugs.length / 3) - 1]!;
  const hardest = bugs.filter((bug) => capped("bytes", bug) >= threshold);
  const ratios = hardest.map((bug) => capped("bytes", bug) / capped("feedback", bug));
  const [slow, fast] = (["bytes", "feedback"] as const).map((setup) =>
    hardest.reduce((sum, bug) => sum + capped(setup, bug), 0),
  );
  return (
    `On the ${hardest.length} bugs that bytes alone finds hardest (the top third, with ties), its medians add up to ${grouped(slow!)} runs ` +
    `and the full fuzzer's to ${grouped(fast!)}: ${(slow! / fast!).toFixed(1)} times fewer. The median ratio is ${median(ratios).toFixed(1)}, ` +
    `and it is 10 or more for ${ratios.filter((ratio) => ratio >= 10).length} of them. A miss counts as the limit of its trial.`
  );
}

function oracleOf({ trials }: Results, { id }: PlantedBug): string {
  const oracles = SETUP_NAMES.flatMap((setup) => trials[setup].flatMap((finds) => finds[id]?.oracle ?? []));
  return groupBy(oracles, String).sort((a, b) => b.length - a.length)[0]?.[0] ?? "";
}

export function plantedReport(results: Results, planted: readonly PlantedBug[]): string {
  const bugs = planted.filter(({ id }) => !results.revealed.includes(id));
  const rows = bugs.map((bug) => [
    `\`${bug.id}\``,
    markdownText(bug.what),
    oracleOf(results, bug),
    ...SETUP_NAMES.map((setup) => cell(results, setup, bug)),
  ]);
  return [
    "# Planted bugs\n",
    `${planted.length} bugs are planted, and the ${bugs.length} that the unmutated corpus does not reveal are counted. Each trial fuzzes the whole bundled corpus for up to ${grouped(results.runs)} runs, or ${grouped(limitOf("bytes", results.runs))} with bytes alone. The first table counts finds within ${grouped(results.runs)}. docs/fuzzing.md gives the method.\n`,
    markdownTable(
      ["setup", "seeds", "trials that found their bug", "bugs found with most seeds", "bugs found with every seed"],
      SETUP_NAMES.map((setup) => summaryRow(results, setup, bugs)),
    ),
    `${hardestSentence(results, bugs)}\n`,
    "## Runs to the first find\n",
    "The median over the seeds; of an even number, the higher of the middle two. In brackets, how many seeds found the bug when not all did.\n",
    markdownTable(["bug", "what it does", "oracle", ...SETUP_NAMES.map((setup) => TITLES[setup])], rows),
    `Revealed by the corpus, and not counted: ${results.revealed.map((id) => `\`${id}\``).join(", ") || "none"}.\n`,
  ].join("\n");
}
