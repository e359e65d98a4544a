import { isAllZero } from "../../core/bytes.js";
import { type Carving, exactly, type Trial } from "../../core/carving.js";
import { parse } from "../../core/kaitai/parse.js";
import { PacketLog } from "../../core/packets.js";
import { type Grafx2Pkm, Grafx2PkmFieldId, Grafx2PkmSpec } from "../../generated/specs/grafx2_pkm.js";
import { foreignTail, LONGEST_PACKED_REPEAT, streamEnd, tailFault } from "../carving/foreign-tail.js";
import { findRepeat, habitFault, habitOf, type PackingRule } from "../carving/habit.js";
import { MAX_COMPONENT, SIGNATURE } from "./header.js";
import { PKM_PACKETS, unpackPkm } from "./unpack.js";

/** GrafX2 loads nothing larger. */
const LONGEST_USUAL_SIDE = 9999;
/** More values over 63 than a few changed bytes explain mean that this is no palette. */
const MOST_FAULTY_COMPONENTS = 16;
const FEWEST_LIT_COMPONENTS = 3;
const SHORTEST_RUN = 3;
const WORD_RUN_SIZE = 4;
/** Foreign noise of this length holds a marker 98 times in 100. */
const NOISE_WITH_A_MARKER = 512;
const NO_PIXELS = new Uint8Array(0);

const parseHeader = (bytes: Uint8Array) => parse(Grafx2PkmSpec, "grafx2_pkm", bytes);

/** How many fields are GrafX2's own; undefined when the fields do not add up to the post-header. */
function countKnownFields(postHeader: Uint8Array): number | undefined {
  let known = 0;
  for (let offset = 0; offset < postHeader.length; ) {
    const { complete, value, length } = parse(Grafx2PkmSpec, "field", postHeader.subarray(offset));
    if (!complete) return undefined;
    if (value.isScreen || value.isBackColor || (value.id === Grafx2PkmFieldId.comment && value.lenBody > 0)) known++;
    offset += length;
  }
  return known;
}

function accepts(bytes: Uint8Array, at: number): boolean {
  const { width, height, palette, postHeader, pixelData, byteMarker, wordMarker } = parseHeader(
    bytes.subarray(at),
  ).value;
  if (!width || !height || !palette) return false;
  let faulty = 0;
  let lit = 0;
  for (const component of palette.rgb) {
    if (component > MAX_COMPONENT) faulty++;
    if (component > 0) lit++;
  }
  if (faulty > MOST_FAULTY_COMPONENTS && (postHeader?.raw.length ?? 0) > 0xff) return false;
  const known = postHeader && countKnownFields(postHeader.raw);
  if (known && known >= (faulty > MOST_FAULTY_COMPONENTS ? 2 : 1)) return true;
  // Without GrafX2's fields, a table of small numbers, or a few bytes and then zeros, could pass for a header.
  if (faulty > 0 || byteMarker === wordMarker || Math.max(width, height) > LONGEST_USUAL_SIDE) return false;
  if (lit < FEWEST_LIT_COMPONENTS) return known === 0 && !isAllZero(pixelData!.subarray(0, 4));
  return known !== undefined || !isAllZero(palette.rgb.subarray(palette.rgb.length / 16));
}

/** GrafX2 packs from three pixels on, in the shortest packet. Another writer may start later, or anew in each row. */
function packingRule({ pixelData, width, byteMarker, wordMarker }: Grafx2Pkm): PackingRule {
  let shortestRun = Number.POSITIVE_INFINITY;
  return {
    follows: ({ kind }) => kind.family === "run",
    breaks(packet) {
      const { kind, offset, length, first, count, value } = packet;
      if (kind.family === "literal") {
        const at = findRepeat(pixelData, packet, Math.min(shortestRun, LONGEST_PACKED_REPEAT));
        const fitsRow = at !== undefined && ((first + at - offset) % width) + SHORTEST_RUN <= width;
        return fitsRow || shortestRun > LONGEST_PACKED_REPEAT ? at : undefined;
      }
      if (count >= SHORTEST_RUN) shortestRun = Math.min(shortestRun, count);
      const least = length === WORD_RUN_SIZE ? 0x100 : value === byteMarker || value === wordMarker ? 1 : SHORTEST_RUN;
      return count < least ? offset : undefined;
    },
  };
}

/** Foreign noise holds markers, and most of those open a long run; a picture's own is written around them. */
function isOwnNoise(packets: PacketLog, from: number, length: number): boolean {
  const runs = [...packets].filter(({ kind, offset }) => kind.family === "run" && offset >= from);
  return runs.every(({ count }) => count <= SHORTEST_RUN) && (runs.length >= 2 || length >= NOISE_WITH_A_MARKER);
}

function trial(bytes: Uint8Array): Trial {
  const parsed = parseHeader(bytes);
  if (!parsed.complete) return { start: 0, end: bytes.length, ranOut: true, fault: "the file ends before its pixels" };
  const file = parsed.value;
  const size = { width: file.width, height: file.height };
  const total = file.width * file.height;
  const start = parsed.length - file.pixelData.length;
  const { made, consumed } = unpackPkm(file.pixelData, file, total, NO_PIXELS);
  const ranOut = made < total;
  const data = { start, end: ranOut ? bytes.length : start + consumed, stride: file.width, highestLiteral: 0xff };
  const damaged = (fault: string): Trial => ({ start: 0, end: streamEnd(bytes, data), size, ranOut, fault });
  if (ranOut) return damaged("the pixel data ends early");
  if (made > total) return damaged("a run passes the last pixel");

  const packets = new PacketLog(PKM_PACKETS);
  unpackPkm(file.pixelData, file, total, NO_PIXELS, packets);
  const tail = foreignTail(bytes, data);
  if (tail && !(tail.kind === "noise" && isOwnNoise(packets, tail.start - start, data.end - tail.start))) {
    return damaged(tailFault(tail));
  }
  const { isKept, droppedAt } = habitOf(packets, packingRule(file));
  if (droppedAt !== undefined) return damaged(habitFault(start + droppedAt));
  return { start: 0, end: data.end, size, selfChecking: isKept };
}

export const pkmCarving: Carving = { signature: exactly([...SIGNATURE, 0]), accepts, trial };
