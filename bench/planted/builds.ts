import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { branchOf } from "../../fuzz/coverage/features.js";
import type { Finding } from "../../fuzz/engine/engine.js";
import { shortHash } from "../../fuzz/input.js";
import { type PlantedBug, pathOf, plant } from "../../fuzz/planted/planted-bug.js";
import { DEFAULT_FUZZ_MAX_PIXELS } from "../../fuzz/report/replay-command.js";
import { Judge, type JudgeSettings } from "../../fuzz/worker/judge.js";
import { buildInstrumented } from "../../scripts/build/instrument.js";

const FOLDER = "bench/build/planted";
/** Building takes about as long as asking the witnesses this many times. */
const ALARMS_A_BUILD = 200;

/** A worker with these bugs in it. It is built once, and may be shared by several benchmarks that run at once. */
export async function buildWith(bugs: readonly PlantedBug[]): Promise<JudgeSettings> {
  const patches = bugs.map((bug) => (bugs.length > 1 ? { ...bug, replace: bug.amongOthers ?? bug.replace } : bug));
  const script = join(FOLDER, `worker-${shortHash(JSON.stringify(patches))}.js`);
  if (!existsSync(script)) {
    await buildInstrumented(`${script}.${process.pid}`, (path, source) =>
      patches.filter((bug) => pathOf(bug) === path).reduce((text, bug) => plant(bug, text), source),
    );
    renameSync(`${script}.${process.pid}`, script);
  }
  return { script, timeout: 5, heapMegabytes: 1024, read: { maxPixels: DEFAULT_FUZZ_MAX_PIXELS } };
}

type Case = Pick<Finding, "bytes" | "extension" | "origin">;

/** Builds with one bug each, and one with none. They decide which bug a failing input shows. */
export class Witnesses {
  private readonly judges = new Map<PlantedBug | undefined, Judge>();

  /** The oracle that fails with this bug alone, if none fails without it. */
  async confirm(bug: PlantedBug, found: Case): Promise<string | undefined> {
    const oracle = await this.failingOracle(bug, found);
    return oracle && !(await this.failingOracle(undefined, found)) ? oracle : undefined;
  }

  close(): void {
    for (const judge of this.judges.values()) judge.close();
  }

  private async failingOracle(bug: PlantedBug | undefined, found: Case): Promise<string | undefined> {
    if (!this.judges.has(bug)) this.judges.set(bug, new Judge(await buildWith(bug ? [bug] : [])));
    return (await this.judges.get(bug)!.judge(found, found.origin.variant)).outcome.fault?.oracle;
  }
}

/** A build with the bugs that are still sought. It spares the witnesses the many failures of those already found. */
export class Screen {
  private judge: Judge | undefined;
  private bugCount = 0;
  private fileOfBranch: string[] = [];
  private alarms = 0;

  /** Those of `sought` that may have made an input fail: the ones in files that it reaches. */
  async suspects(sought: readonly PlantedBug[], found: Case): Promise<PlantedBug[]> {
    if (!this.judge || (sought.length < this.bugCount && this.alarms >= ALARMS_A_BUILD)) await this.rebuild(sought);
    const { outcome, features } = await this.judge!.judge(found, found.origin.variant);
    if (!outcome.fault) return [];
    this.alarms++;
    const reached = new Set(features.map((feature) => this.fileOfBranch[branchOf(feature) ?? -1]));
    // A worker that died tells nothing of where it was.
    return sought.filter((bug) => features.length === 0 || reached.has(pathOf(bug)));
  }

  close(): void {
    this.judge?.close();
  }

  private async rebuild(bugs: readonly PlantedBug[]): Promise<void> {
    this.close();
    this.judge = new Judge(await buildWith(bugs));
    this.fileOfBranch = (await this.judge.start()).files.flatMap(({ path, lines }) => lines.map(() => path));
    [this.bugCount, this.alarms] = [bugs.length, 0];
  }
}
