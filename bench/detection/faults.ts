import { readFileSync } from "node:fs";
import { copiedAsText } from "../../corpus/recipes/evidence.recipes.js";
import { patched, spliced } from "../../corpus/recipes/recipe.js";
import type { Random } from "../../fuzz/random.js";
import { concatBytes } from "../../src/core/bytes.js";
import { endOf, type Span } from "../../src/core/node.js";
import { SECTOR, sectorAtOrAfter } from "../../src/formats/evidence/sectors.js";

const CLUSTER = 4096;
const PROSE = readFileSync(new URL("../../LICENSE", import.meta.url));

/** Undefined where the stream is too short for the fault. */
type Fault = (bytes: Uint8Array, stream: Span, random: Random) => Uint8Array | undefined;

const anyByte = (stream: Span, random: Random): number => stream.offset + random.below(stream.length);

/** A boundary with at least `room` bytes of the stream after it. */
function anyBoundary(stream: Span, room: number, random: Random): number | undefined {
  const first = sectorAtOrAfter(stream.offset);
  const choices = Math.floor((endOf(stream) - room - first) / SECTOR) + 1;
  return choices > 0 ? first + random.below(choices) * SECTOR : undefined;
}

const sectorOf =
  (content: (random: Random) => Uint8Array): Fault =>
  (bytes, stream, random) => {
    const at = anyBoundary(stream, SECTOR, random);
    return at === undefined ? undefined : patched(bytes, at, content(random));
  };

/** As a recovery tool leaves a file whose tail is gone: filled up to the end of its last cluster. */
const cutAndFilled =
  (content: (length: number, random: Random) => Uint8Array): Fault =>
  (bytes, stream, random) => {
    const at = anyBoundary(stream, 1, random);
    const size = Math.ceil(bytes.length / CLUSTER) * CLUSTER;
    return at === undefined ? undefined : concatBytes([bytes.subarray(0, at), content(size - at, random)]);
  };

export const FAULTS: Record<string, Fault> = {
  cut: (bytes, stream, random) => bytes.subarray(0, anyByte(stream, random)),
  "cut, padded with zeros": cutAndFilled((length) => new Uint8Array(length)),
  "cut, padded with noise": cutAndFilled((length, random) => random.bytes(length)),
  "a changed byte": (bytes, stream, random) => {
    const at = anyByte(stream, random);
    return patched(bytes, at, [bytes[at]! ^ (1 + random.below(255))]);
  },
  "a lost byte": (bytes, stream, random) => spliced(bytes, anyByte(stream, random), 1),
  "7 inserted bytes": (bytes, stream, random) => spliced(bytes, anyByte(stream, random), 0, random.bytes(7)),
  "a zeroed sector": sectorOf(() => new Uint8Array(SECTOR)),
  "a sector of noise": sectorOf((random) => random.bytes(SECTOR)),
  "a sector of text": sectorOf((random) => PROSE.subarray(random.below(PROSE.length - SECTOR)).subarray(0, SECTOR)),
  "LF to CR LF": copiedAsText,
};
