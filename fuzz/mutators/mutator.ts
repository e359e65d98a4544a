import type { Span } from "../../src/core/node.js";
import type { Input } from "../input.js";
import type { Random } from "../random.js";
import { Draft } from "./draft.js";
import type { Specimen } from "./specimen.js";

export const LAYERS = ["bytes", "fields", "packets", "generation", "feedback"] as const;
export type Layer = (typeof LAYERS)[number];

export interface MutationContext {
  parent: Specimen;
  random: Random;
  layers: readonly Layer[];
  /** Another file of the parent's format, to take pieces from. */
  donor(): Specimen;
}

export interface Mutant extends Input {
  mutator: string;
  /** What was done, in words. */
  steps: string[];
}

export interface Mutator {
  name: string;
  layer: Layer;
  /** Its share of the runs, against the other mutators that suit the parent. */
  weight: number;
  suits(parent: Specimen): boolean;
  mutate(context: MutationContext): Omit<Mutant, "mutator">;
}

/** Makes one change, and says what it was. */
export type Step = (draft: Draft, context: MutationContext) => string;

const STEP_COUNTS = [1, 1, 1, 1, 1, 2, 2, 3];

/** A mutator that repeats `step` up to three times, then mends sizes and checksums in three runs of four. */
export function editing(name: string, weight: number, suits: Mutator["suits"], step: Step): Mutator {
  const mutate = (context: MutationContext): Omit<Mutant, "mutator"> => {
    const { parent, random, layers } = context;
    const draft = new Draft(parent.bytes);
    const steps: string[] = [];
    for (let left = random.pick(STEP_COUNTS); left > 0; left--) steps.push(step(draft, context));
    const mends = parent.links.length > 0 && layers.includes("fields") && !random.oneIn(4);
    if (mends) steps.push("sizes and checksums mended");
    return { bytes: draft.finish(mends ? parent.links : []), extension: parent.extension, steps };
  };
  return { name, layer: name.split(".")[0] as Layer, weight, suits, mutate };
}

export const bytesOf = ({ bytes }: Pick<Input, "bytes">, { offset, length }: Span): Uint8Array =>
  bytes.subarray(offset, offset + length);

/** Around the powers of two at which small numbers stop fitting. */
export const EDGES = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((bits) => [2 ** bits - 1, 2 ** bits, 2 ** bits + 1]);

/** A value at which code tends to change its mind: next to the old one, to a power of two, or to the limits. */
export function boundaryValue(random: Random, old: number, bits: number): number {
  const choices = [
    () => random.below(4),
    () => random.pick(EDGES),
    () => random.pick(EDGES),
    () => old + random.pick([-1, 1]),
    () => old + random.between(-8, 8),
    () => 2 ** random.between(1, bits) + random.between(-2, 1),
    () => old ^ (1 << random.below(bits)),
    () => random.pick([old * 2, Math.floor(old / 2), 2 ** bits - 1, 2 ** (bits - 1)]),
    () => random.size(2 ** bits - 1),
  ];
  return (random.pick(choices)() >>> 0) % 2 ** bits;
}
