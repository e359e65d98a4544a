import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Finding } from "../../fuzz/engine/engine.js";
import { findFault } from "../../fuzz/engine/triage.js";
import { type PlantedBug, pathOf, plant } from "../../fuzz/planted/planted-bug.js";
import { DEFAULT_FUZZ_MAX_PIXELS } from "../../fuzz/report/replay-command.js";
import { Judge, type JudgeSettings } from "../../fuzz/worker/judge.js";
import { buildInstrumented } from "../../scripts/build/instrument.js";

const FOLDER = "bench/build/planted";

/** A worker with these bugs in it, under bench/build/. */
async function buildWith(name: string, bugs: readonly PlantedBug[]): Promise<JudgeSettings> {
  const script = join(FOLDER, `${name}-${process.pid}.js`);
  process.setMaxListeners(0).once("exit", () => rmSync(script, { force: true }));
  await buildInstrumented(script, (path, source) =>
    bugs.filter((bug) => pathOf(bug) === path).reduce((text, bug) => plant(bug, text), source),
  );
  return { script, timeout: 5, heapMegabytes: 1024, read: { maxPixels: DEFAULT_FUZZ_MAX_PIXELS } };
}

export function buildWithAll(bugs: readonly PlantedBug[]): Promise<JudgeSettings> {
  return buildWith(
    "all",
    bugs.map((bug) => ({ ...bug, replace: bug.amongOthers ?? bug.replace })),
  );
}

/** Builds with one bug each, and one with none. They decide which bug a failing input shows. */
export class Witnesses {
  private readonly judges = new Map<string, Judge>();

  /** Whether an input fails with this bug alone, and passes without it. */
  async confirm(
    bug: PlantedBug,
    { bytes, extension, origin }: Pick<Finding, "bytes" | "extension" | "origin">,
  ): Promise<string | undefined> {
    const found = await findFault(await this.judgeOf([bug]), { bytes, extension }, [origin.variant]);
    const isOurs = found && (await findFault(await this.judgeOf([]), { bytes, extension }, [origin.variant]));
    return isOurs ? undefined : found?.fault.oracle;
  }

  close(): void {
    for (const judge of this.judges.values()) judge.close();
  }

  private async judgeOf(bugs: readonly PlantedBug[]): Promise<Judge> {
    const name = bugs[0]?.id ?? "none";
    if (!this.judges.has(name)) this.judges.set(name, new Judge(await buildWith(name, bugs)));
    return this.judges.get(name)!;
  }
}
