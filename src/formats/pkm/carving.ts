import { isAllZero } from "../../core/bytes.js";
import { type Carving, exactly, type Trial } from "../../core/carving.js";
import { parse } from "../../core/kaitai/parse.js";
import { PacketLog } from "../../core/packets.js";
import { type Grafx2Pkm, Grafx2PkmFieldId, Grafx2PkmSpec } from "../../generated/specs/grafx2_pkm.js";
import { type ForeignTail, foreignTail, streamEnd, tailFault } from "../carving/foreign-tail.js";
import { MAX_COMPONENT, SIGNATURE } from "./header.js";
import { PKM_PACKETS, unpackPkm } from "./unpack.js";

/** GrafX2 loads nothing larger. */
const LONGEST_USUAL_SIDE = 9999;
/** More values over 63 than a few changed bytes explain mean that this is no palette. */
const MOST_FAULTY_COMPONENTS = 16;
const FEWEST_LIT_COMPONENTS = 3;
/** So many packed runs show that the writer packs runs. */
const RUNS_THAT_SHOW_A_HABIT = 8;
/** Foreign noise of this length all but surely holds a word marker, and so a long run. */
const NOISE_WITH_A_MARKER = 1024;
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
  const { width, height, palette, postHeader, pixelData, byteMarker, wordMarker } = parseHeader(bytes.subarray(at)).value;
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

interface Habit {
  /** The runs that were packed before the first one that was not. */
  packed: number;
  /** Where that one stands in the stream. */
  brokenAt?: number;
  /** The start of the last run of more than 255 pixels. */
  lastLongRun: number;
}

/** Three equal literals in one row, which GrafX2 would have packed. */
function looseRun(stream: Uint8Array, offset: number, length: number, first: number, width: number): number | undefined {
  for (let at = offset + 2; at < offset + length; at++) {
    if (stream[at] === stream[at - 1] && stream[at] === stream[at - 2] && (first + at - offset) % width >= 2) return at;
  }
  return undefined;
}

function habitOf(file: Grafx2Pkm, packets: PacketLog): Habit {
  const habit: Habit = { packed: 0, lastLongRun: -1 };
  let packsThree = false;
  for (let index = 0; index < packets.length; index++) {
    const { kind, offset, length, first, count } = packets.at(index);
    if (kind.family === "run" && count > 0xff) habit.lastLongRun = offset;
    if (habit.brokenAt !== undefined) continue;
    if (kind.family === "literal") habit.brokenAt = looseRun(file.pixelData, offset, length, first, file.width);
    else if (count >= 3) habit.packed++;
    packsThree ||= kind.family === "run" && count === 3;
  }
  // Another writer may pack only longer runs, so without a packed run of three it takes four loose pixels.
  const { brokenAt } = habit;
  if (brokenAt !== undefined && !packsThree && file.pixelData[brokenAt + 1] !== file.pixelData[brokenAt]) habit.packed = 0;
  return habit;
}

/** Long noise without a long run was written around the markers, so it is the picture's own. */
const isOwnNoise = ({ kind, start }: ForeignTail, end: number, lastLongRun: number): boolean =>
  kind === "noise" && end - start >= NOISE_WITH_A_MARKER && lastLongRun < start;

function trial(bytes: Uint8Array): Trial {
  const parsed = parseHeader(bytes);
  if (!parsed.complete) return { start: 0, end: bytes.length, ranOut: true, fault: "the file ends before its pixels" };
  const file = parsed.value;
  const size = { width: file.width, height: file.height };
  const total = file.width * file.height;
  const start = parsed.length - file.pixelData.length;
  const { made, consumed, emptyRuns } = unpackPkm(file.pixelData, file, total, NO_PIXELS);
  const ranOut = made < total;
  const data = { start, end: ranOut ? bytes.length : start + consumed, stride: file.width, highestLiteral: 0xff };
  const damaged = (fault: string): Trial => ({ start: 0, end: streamEnd(bytes, data), size, ranOut, fault });
  if (ranOut) return damaged("the pixel data ends early");
  if (made > total) return damaged("a run passes the last pixel");

  const packets = new PacketLog(PKM_PACKETS);
  unpackPkm(file.pixelData, file, total, NO_PIXELS, packets);
  const { packed, brokenAt, lastLongRun } = habitOf(file, packets);
  const tail = foreignTail(bytes, data);
  if (tail && !isOwnNoise(tail, data.end, start + lastLongRun)) return damaged(tailFault(tail));
  if (brokenAt !== undefined && packed >= RUNS_THAT_SHOW_A_HABIT) {
    return damaged(`near byte ${start + brokenAt} of the file, the data stops following its writer's rule`);
  }
  return { start: 0, end: data.end, size, selfChecking: brokenAt === undefined && emptyRuns === 0 };
}

export const pkmCarving: Carving = { signature: exactly([...SIGNATURE, 0]), accepts, trial };
