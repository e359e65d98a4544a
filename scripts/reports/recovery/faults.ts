import { copiedAsText } from "../../../corpus/recipes/evidence.recipes.js";
import { patched, spliced } from "../../../corpus/recipes/recipe.js";
import type { Random } from "../../../fuzz/random.js";
import { findNode, type Span } from "../../../src/core/node.js";
import { inspect } from "../../../src/formats/read.js";
import { type Sample, streamBytes } from "./samples.js";

const SECTOR = 512;

export interface StreamFault {
  name: string;
  removed: number;
  put(random: Random, old: number): ArrayLike<number>;
}

export const STREAM_FAULTS: readonly StreamFault[] = [
  { name: "byte changed", removed: 1, put: (random, old) => [old ^ random.between(1, 255)] },
  { name: "byte lost", removed: 1, put: () => [] },
  { name: "7 inserted", removed: 0, put: (random) => random.bytes(7) },
  { name: "512 lost", removed: SECTOR, put: () => [] },
  { name: "512 zeroed", removed: SECTOR, put: () => new Uint8Array(SECTOR) },
  { name: "512 noise", removed: SECTOR, put: (random) => random.bytes(SECTOR) },
];

/** Any byte of the streams is as likely as any other; the fault stays within its stream where that is long enough. */
function placeIn({ image }: Sample, removed: number, random: Random): number {
  const [first, second] = image.streams;
  const stream = random.below(streamBytes(image)) < first!.length ? first! : second!;
  return stream.offset + random.below(Math.max(1, stream.length - removed + 1));
}

export function withStreamFaults(sample: Sample, faults: readonly StreamFault[], random: Random): Uint8Array {
  const placed = faults.map((fault) => ({ fault, at: placeIn(sample, fault.removed, random) }));
  return placed
    .sort((a, b) => b.at - a.at)
    .reduce(
      (bytes, { fault, at }) => spliced(bytes, at, fault.removed, fault.put(random, bytes[at] ?? 0)),
      sample.bytes,
    );
}

/** Damage outside the stream, or to the whole file. It gives undefined for a format that lacks the field. */
export interface OtherFault {
  name: string;
  /** The healthy file is given as `like`. */
  lendsOriginal?: boolean;
  apply(sample: Sample, random: Random): Uint8Array | undefined;
}

function fieldsOf({ bytes }: Sample, names: readonly string[]): Span[] {
  const { tree } = inspect(bytes, { outline: true });
  const fields = names.flatMap((name) => findNode(tree, name) ?? findNode(tree, `header.${name}`) ?? []);
  return fields.filter(({ length }) => length > 0);
}

const changed = (name: string, ...names: string[]): OtherFault => ({
  name,
  apply(sample, random) {
    const fields = fieldsOf(sample, names);
    if (fields.length === 0) return undefined;
    const { offset, length } = random.pick(fields);
    const at = offset + random.below(length);
    return patched(sample.bytes, at, [sample.bytes[at]! ^ random.between(1, 255)]);
  },
});

const zeroed = (name: string, ...names: string[]): OtherFault => ({
  name,
  apply(sample) {
    const fields = fieldsOf(sample, names);
    if (fields.length === 0) return undefined;
    return fields.reduce((bytes, { offset, length }) => patched(bytes, offset, new Uint8Array(length)), sample.bytes);
  },
});

export const OTHER_FAULTS: readonly OtherFault[] = [
  zeroed("signature zeroed", "magic"),
  changed("a byte of the width changed", "width", "right"),
  changed("a byte of the height changed", "height", "bottom"),
  zeroed("width and height zeroed", "width", "height", "right", "bottom"),
  changed("a marker changed", "byte_marker", "word_marker"),
  changed("a byte of an offset or size changed", "len_post_header", "ofs_pixel_data", "ofs_palette", "ofs_alpha_data"),
  {
    name: "first 512 bytes zeroed, with --like",
    lendsOriginal: true,
    apply: ({ bytes }) => patched(bytes, 0, new Uint8Array(SECTOR)),
  },
  { name: "LF turned into CRLF", apply: ({ bytes }) => copiedAsText(bytes) },
  {
    name: "cut off in the second half",
    apply: ({ bytes }, random) => bytes.subarray(0, random.between(bytes.length >> 1, bytes.length - 1)),
  },
];
