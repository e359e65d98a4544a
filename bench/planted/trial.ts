import { branchOf } from "../../fuzz/coverage/features.js";
import { Engine, type Finding } from "../../fuzz/engine/engine.js";
import type { Seed } from "../../fuzz/input.js";
import type { Layer } from "../../fuzz/mutators/mutator.js";
import { type PlantedBug, pathOf } from "../../fuzz/planted/planted-bug.js";
import { SEED_VARIANT } from "../../fuzz/seeds.js";
import type { JudgeSettings } from "../../fuzz/worker/judge.js";
import type { Witnesses } from "./builds.js";

export const SETUPS = {
  bytes: ["bytes"],
  structure: ["bytes", "fields", "packets", "generation"],
  feedback: ["bytes", "fields", "packets", "generation", "feedback"],
} satisfies Record<string, Layer[]>;

export type Setup = keyof typeof SETUPS;

/** By bug: the run that first showed it, and the oracle that saw it. */
export type Finds = Record<string, { run: number; oracle: string }>;

export interface Trial {
  /** Holds all of `bugs`. */
  build: JudgeSettings;
  bugs: readonly PlantedBug[];
  seeds: readonly Seed[];
  witnesses: Witnesses;
  runs: number;
}

async function filesReachedBy(
  finding: Finding,
  engine: Engine,
  fileOfBranch: readonly string[],
): Promise<Set<string | undefined>> {
  const { features } = await engine.judge.judge(finding, finding.origin.variant);
  return new Set(features.map((feature) => fileOfBranch[branchOf(feature) ?? -1]));
}

/**
 * One campaign serves all bugs, which takes a fortieth of the time of one each. It runs on a build that has them all,
 * and a bug counts as found only by an input that also fails on the build that has no other.
 */
export async function runTrial(
  { build, bugs, seeds, witnesses, runs }: Trial,
  setup: Setup,
  seed: number,
): Promise<Finds> {
  const engine = new Engine({ ...build, seed, shard: 1, layers: SETUPS[setup], jobs: 1, formats: [] });
  const finds: Finds = {};
  const remaining = (): PlantedBug[] => bugs.filter(({ id }) => !finds[id]);
  try {
    await engine.start();
    for (const input of seeds) await engine.offer(input, { description: input.name, variant: SEED_VARIANT });
    const fileOfBranch = engine.coverage.files.flatMap(({ path, lines }) => lines.map(() => path));
    while (engine.runs < runs && remaining().length > 0) {
      for (const finding of await engine.round(runs)) {
        const reached = await filesReachedBy(finding, engine, fileOfBranch);
        for (const bug of remaining().filter((bug) => reached.has(pathOf(bug)))) {
          const oracle = await witnesses.confirm(bug, finding);
          if (oracle) finds[bug.id] = { run: finding.run, oracle };
        }
      }
    }
    return finds;
  } finally {
    engine.close();
  }
}
