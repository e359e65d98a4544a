import type { PacketLog } from "../../core/packets.js";
import { NONE } from "../../core/packets.js";
import { countable } from "../../core/pixel-budget.js";
import { bytesBeforeFlag, copyWords, LONGEST_WORD_COPY, SPILL, storeWords, viewOf } from "../../core/word-stores.js";
import { LEAST_COUNT, LITERALS, Opcode } from "./commands.js";
import { type Fault, noteFault, type Unpacked } from "./stream-result.js";

/** Sets the top bit of each byte of `word` that is F8 or more. */
const flagOpcodes = (word: number): number => ((word & 0x7f7f7f7f) + 0x08080808) & word & 0x80808080;

/** For the last few pixels, where whole words would not fit. */
function storePair(pixels: Uint8Array, start: number, count: number, pair: number): void {
  const end = Math.min(start + count, pixels.length);
  for (let at = start; at < end; at++) pixels[at] = pair >> (8 * ((at - start) & 1));
}

/** Unpacks an 8-bit stream until the last row is full or the data ends. Pixels past `pixels` are only counted. */
export function unpackPms8(
  stream: Uint8Array,
  width: number,
  height: number,
  pixels: Uint8Array,
  log?: PacketLog,
): Unpacked {
  const [input, output] = [viewOf(stream), viewOf(pixels)];
  const { copy: leastCopy, run: leastRun, pairs: leastPairs } = LEAST_COUNT[8];
  const size = stream.length;
  const total = countable(width * height);
  const rowLength = countable(width);
  const roomForWords = pixels.length - SPILL;
  const faults: Fault[] = [];
  let at = 0;
  let made = 0;
  let rowEnd = 0;
  while (at < size) {
    if (made === rowEnd) {
      if (made === total) break;
      rowEnd = Math.min(total, (rowEnd + rowLength) | 0);
    }
    const start = at;
    const opcode = input.getUint8(at);
    if (opcode < Opcode.escape) {
      const shift = (made - at) | 0;
      const lastWord = Math.min(size, Math.min(rowEnd, roomForWords) - shift) - 4;
      let flags = 0;
      while (at <= lastWord) {
        const word = input.getInt32(at, true);
        output.setInt32((at + shift) | 0, word, true);
        flags = flagOpcodes(word);
        if (flags !== 0) break;
        at = (at + 4) | 0;
      }
      if (flags !== 0) at += bytesBeforeFlag(flags);
      else {
        const stop = Math.min(size, rowEnd - shift);
        for (; at < stop && stream[at]! < Opcode.escape; at++) pixels[at + shift] = stream[at]!;
      }
      log?.add(LITERALS, start, at - start, made, at - start);
      made = (at + shift) | 0;
      continue;
    }
    const length = opcode === Opcode.run ? 3 : opcode === Opcode.pairRun ? 4 : 2;
    if (length > size - at) break;
    const operand = input.getUint8((at + 1) | 0);
    at = (at + length) | 0;
    if (opcode < Opcode.pairRun) {
      log?.add(0, start, length, made, 1, operand);
      pixels[made++] = operand;
      continue;
    }
    let count =
      opcode >= Opcode.twoAbove
        ? operand + leastCopy
        : opcode === Opcode.run
          ? operand + leastRun
          : (operand + leastPairs) * 2;
    if (count > rowEnd - made) {
      noteFault(faults, "rowOverrun", start, length, made, count);
      count = rowEnd - made;
    }
    const fitsWords = count <= roomForWords - made;
    if (opcode >= Opcode.twoAbove) {
      const source = (made - (opcode === Opcode.above ? rowLength : 2 * rowLength)) | 0;
      if (source < 0) {
        noteFault(faults, "copyBeforeStart", start, length, made, count);
        pixels.fill(0, made, made + count);
      } else if (fitsWords && count <= LONGEST_WORD_COPY) copyWords(output, made, count, source);
      else pixels.copyWithin(made, source, source + count);
      log?.add(opcode - Opcode.escape, start, length, made, count, NONE, source);
    } else {
      const pair =
        opcode === Opcode.run ? input.getUint8((start + 2) | 0) * 0x0101 : input.getUint16((start + 2) | 0, true);
      if (fitsWords) storeWords(output, made, count, pair | (pair << 16));
      else storePair(pixels, made, count, pair);
      log?.add(opcode - Opcode.escape, start, length, made, count, opcode === Opcode.run ? pair & 0xff : NONE);
    }
    made = (made + count) | 0;
  }
  pixels.fill(0, made, made + SPILL);
  return { consumed: at, made, faults };
}
