import { byteMutators } from "./bytes.js";
import { fieldMutators } from "./fields.js";
import type { Mutant, MutationContext, Mutator } from "./mutator.js";
import { packetMutators } from "./packets.js";
import { tokenMutators } from "./tokens.js";

/** The mutators that change a file's bytes, and so give a file that any decoder can be handed. */
export const fileMutators: readonly Mutator[] = [
  ...byteMutators,
  ...fieldMutators,
  ...packetMutators,
  ...tokenMutators,
];

/** Applies one of the mutators whose layer is on and that suit the parent. Undefined if there is none. */
export function mutate(context: MutationContext, mutators = fileMutators): Mutant | undefined {
  const suitable = mutators.filter(({ layer, suits }) => context.layers.includes(layer) && suits(context.parent));
  let ticket = context.random.fraction() * suitable.reduce((sum, { weight }) => sum + weight, 0);
  for (const mutator of suitable) {
    ticket -= mutator.weight;
    if (ticket < 0) return { mutator: mutator.name, ...mutator.mutate(context) };
  }
  return undefined;
}
