import type { ReadContext } from "../../core/read-context.js";
import { hex, pixelName, plural } from "../../core/wording.js";
import type { Body } from "./body.js";
import { garminFindings } from "./findings.js";
import {
  alphaStart,
  type Layout,
  MAP_ENTRY_SIZE,
  paddingFill,
  positionOf,
  rowsStart,
  TRANSPARENT_ENTRY,
} from "./layout.js";
import { CLEAR, strayPadding } from "./rows.js";

const soDo = (count: number, noun: string): string => (count > 1 ? `, like ${plural(count - 1, `later ${noun}`)}` : "");

/** The first value over `limit`, or -1. Bytes are tested four at a time, since this passes over every pixel. */
export function firstOver(values: Uint8Array | Uint16Array, limit: number): number {
  let at = 0;
  if (values instanceof Uint8Array) {
    const words = new DataView(values.buffer, values.byteOffset, values.length);
    const lift = Math.imul(0x7f - (limit & 0x7f), 0x0101_0101);
    const highBitSuffices = limit < 0x80 ? -1 : 0;
    for (const last = values.length - 4; at <= last; at += 4) {
      const word = words.getInt32(at, true);
      const lowBitsOver = ((word & 0x7f7f_7f7f) + lift) | 0;
      if (((lowBitsOver & word) | ((lowBitsOver | word) & highBitSuffices)) & 0x8080_8080) break;
    }
  }
  for (; at < values.length; at++) if (values[at]! > limit) return at;
  return -1;
}

function countOver(values: Uint8Array | Uint16Array, limit: number): number {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (values[at]! > limit) count++;
  return count;
}

export function checkMap(map: readonly number[], body: Body, context: ReadContext): void {
  const isWide = (entry: number): boolean => entry > 0xffff && entry !== TRANSPARENT_ENTRY;
  const first = map.findIndex(isWide);
  if (first < 0) return;
  const message = `map entry ${first} is ${hex(map[first]!, 8)}, which is neither a 16-bit value nor transparent${soDo(map.filter(isWide).length, "one")}`;
  context.report(garminFindings.mapEntry, body.locate(first * MAP_ENTRY_SIZE), message);
}

/** Reports the pixel `first`, and those after it, that lie past the transform map. */
export function reportPastMap(
  pixels: Uint8Array | Uint16Array,
  first: number,
  { layout, body }: { layout: Layout; body: Body },
  context: ReadContext,
): void {
  const count = countOver(pixels, layout.mapEntries - 1);
  const last = pixels.findLastIndex((value) => value >= layout.mapEntries);
  context.report(
    garminFindings.indexRange,
    body.locate(positionOf(layout, first)),
    `pixel ${pixelName(first, layout.width)} has the value ${pixels[first]}, past the ${plural(layout.mapEntries, "entry", "entries")} of the map${soDo(count, "pixel")}; such pixels have no colour`,
    { pixels: { first, count: last - first + 1 } },
  );
}

/** Gives the byte that pads all rows, if it is not the compiler's. */
export function checkPadding(layout: Layout, body: Body, context: ReadContext): number | undefined {
  const fill = paddingFill(layout);
  const { rows, first } = strayPadding(body.bytes, layout, fill);
  if (rows === 0) return undefined;
  const row = Math.floor((first - rowsStart(layout)) / layout.stride);
  const message = `the padding of row ${row} is not all ${fill ? "ones" : "zeros"}${soDo(rows, "row")}`;
  context.report(garminFindings.padding, body.locate(first), message);
  return [fill ^ 0xff, body.bytes[first]!].find((other) => strayPadding(body.bytes, layout, other).rows === 0);
}

export function checkAlpha(layout: Layout, body: Body, context: ReadContext): void {
  const stored = body.bytes.subarray(alphaStart(layout));
  const first = firstOver(stored, CLEAR);
  if (first < 0) return;
  const message = `the alpha byte of pixel ${pixelName(first, layout.width)} is ${stored[first]}, over ${CLEAR}${soDo(countOver(stored, CLEAR), "one")}; such pixels are read as clear`;
  context.report(garminFindings.alphaRange, body.locate(alphaStart(layout) + first), message);
}
