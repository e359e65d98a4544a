import type { Span } from "../../src/core/node.js";
import { hex, plural } from "../../src/core/wording.js";
import type { Random } from "../random.js";
import { boundaryValue, bytesOf, editing, type MutationContext, type Mutator } from "./mutator.js";
import type { Specimen } from "./specimen.js";

const SECTOR_SIZES = [256, 512, 512, 2048];

const always = (): boolean => true;
const hasBytes = ({ bytes }: Specimen): boolean => bytes.length > 0;
const describe = ({ offset, length }: Span): string => `${plural(length, "byte")} at ${offset}`;

function anyStretch(random: Random, { bytes }: Specimen, longest: number): Span {
  const offset = random.below(bytes.length);
  return { offset, length: Math.min(random.size(longest), bytes.length - offset) };
}

function anySector({ random, parent }: MutationContext): Span {
  const size = random.pick(SECTOR_SIZES);
  const offset = random.below(Math.ceil(parent.bytes.length / size)) * size;
  return { offset, length: Math.min(size, parent.bytes.length - offset) };
}

export const byteMutators: readonly Mutator[] = [
  editing("bytes.flip", 6, hasBytes, (draft, { parent, random }) => {
    const at = random.below(parent.bytes.length);
    const old = parent.bytes[at]!;
    const value = random.oneIn(2)
      ? old ^ (1 << random.below(8))
      : random.oneIn(2)
        ? random.below(256)
        : boundaryValue(random, old, 8);
    draft.overwrite(at, [value]);
    return `byte ${at}: ${hex(old)} to ${hex(value)}`;
  }),
  editing("bytes.insert", 2, always, (draft, { parent, random }) => {
    const span = { offset: random.between(0, parent.bytes.length), length: random.size(64) };
    const fill = random.pick([0, 0xff, random.below(256)]);
    draft.insert(span.offset, random.oneIn(2) ? random.bytes(span.length) : new Uint8Array(span.length).fill(fill));
    return `inserted ${describe(span)}`;
  }),
  editing("bytes.delete", 2, hasBytes, (draft, { parent, random }) => {
    const span = anyStretch(random, parent, 64);
    draft.replace(span, []);
    return `deleted ${describe(span)}`;
  }),
  editing("bytes.splice", 2, hasBytes, (draft, { parent, random, donor }) => {
    const source = random.oneIn(2) ? parent : donor();
    const piece = anyStretch(random, source, 512);
    const offset = random.oneIn(2) ? Math.min(piece.offset, parent.bytes.length) : random.below(parent.bytes.length);
    draft.replace({ offset, length: random.oneIn(3) ? 0 : piece.length }, bytesOf(source, piece));
    return `spliced in ${describe({ offset, length: piece.length })}`;
  }),
  editing("bytes.truncate", 1, hasBytes, (draft, { parent: { bytes }, random }) => {
    const offset = random.oneIn(2) ? random.below(bytes.length) : bytes.length - random.size(bytes.length);
    draft.replace({ offset, length: bytes.length - offset }, []);
    return `cut after ${plural(offset, "byte")}`;
  }),
  editing("bytes.sector", 1, hasBytes, (draft, context) => {
    const sector = anySector(context);
    const fate = context.random.pick(["lost", "lost", "zeroed", "zeroed", "erased", "noisy"]);
    const filling = new Uint8Array(fate === "lost" ? 0 : sector.length).fill(fate === "erased" ? 0xff : 0);
    draft.replace(sector, fate === "noisy" ? context.random.bytes(sector.length) : filling);
    return `${fate} sector: ${describe(sector)}`;
  }),
];
