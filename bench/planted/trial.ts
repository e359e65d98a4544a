import { Engine, type EngineSettings, type Finding } from "../../fuzz/engine/engine.js";
import type { Seed } from "../../fuzz/input.js";
import type { Layer } from "../../fuzz/mutators/mutator.js";
import type { PlantedBug } from "../../fuzz/planted/planted-bug.js";
import { SEED_VARIANT } from "../../fuzz/seeds.js";
import { buildWith, Screen, type Witnesses } from "./builds.js";

export const SETUPS = {
  bytes: ["bytes"],
  structure: ["bytes", "fields", "packets", "generation"],
  feedback: ["bytes", "fields", "packets", "generation", "feedback"],
} satisfies Record<string, Layer[]>;

export type Setup = keyof typeof SETUPS;

/** By bug: the run that first showed it, and the oracle that saw it. */
export type Finds = Record<string, { run: number; oracle: string }>;

/** Variant 0 runs every oracle; the others choose other writers. */
const CORPUS_VARIANTS = [0, 1, 2, 3];

export interface Bench {
  bugs: readonly PlantedBug[];
  seeds: readonly Seed[];
  witnesses: Witnesses;
}

/**
 * One campaign serves all bugs, which takes a fortieth of the time of one each. It runs on a build that has them all,
 * and a bug counts as found only by an input that also fails on the build that has no other.
 */
async function search(
  { bugs, witnesses }: Bench,
  settings: Pick<EngineSettings, "seed" | "layers">,
  findingsOf: (engine: Engine) => AsyncIterable<Finding>,
): Promise<Finds> {
  const engine = new Engine({ ...(await buildWith(bugs)), ...settings, shard: 1, jobs: 1, formats: [] });
  const screen = new Screen();
  const finds: Finds = {};
  try {
    await engine.start();
    for await (const finding of findingsOf(engine)) {
      const sought = bugs.filter(({ id }) => !finds[id]);
      for (const bug of await screen.suspects(sought, finding)) {
        const oracle = await witnesses.confirm(bug, finding);
        if (!oracle) continue;
        finds[bug.id] = { run: finding.run, oracle };
        console.error(`  ${bug.id} at run ${finding.run}`);
      }
      if (Object.keys(finds).length === bugs.length) break;
    }
    return finds;
  } finally {
    engine.close();
    screen.close();
  }
}

async function* offerSeeds(engine: Engine, seeds: readonly Seed[], variants: number[]): AsyncIterable<Finding> {
  for (const seed of seeds) {
    for (const variant of variants) {
      const finding = await engine.offer(seed, { description: seed.name, variant });
      if (finding) yield finding;
    }
  }
}

/** One bug may hide another, so it looks again without those that it has found. */
export async function revealedByCorpus(bench: Bench): Promise<string[]> {
  const variants = [...CORPUS_VARIANTS, SEED_VARIANT];
  const finds = await search(bench, { seed: 0, layers: [] }, (engine) => offerSeeds(engine, bench.seeds, variants));
  const bugs = bench.bugs.filter(({ id }) => !finds[id]);
  return bugs.length === bench.bugs.length
    ? []
    : [...Object.keys(finds), ...(await revealedByCorpus({ ...bench, bugs }))];
}

export function runTrial(bench: Bench, setup: Setup, seed: number, runs: number): Promise<Finds> {
  return search(bench, { seed, layers: SETUPS[setup] }, async function* (engine) {
    yield* offerSeeds(engine, bench.seeds, [SEED_VARIANT]);
    while (engine.runs < runs) yield* await engine.round(runs);
  });
}
