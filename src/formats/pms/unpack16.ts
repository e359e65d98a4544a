import { NONE, type PacketLog } from "../../core/packets.js";
import { countable } from "../../core/pixel-budget.js";
import { copyWords, LONGEST_WORD_COPY, LONGEST_WORD_RUN, SPILL, storeWords, viewOf } from "../../core/word-stores.js";
import { LEAST_COUNT, LITERALS, Opcode } from "./commands.js";
import { type Fault, noteFault, type Unpacked } from "./stream-result.js";

const GROUP_HEAD = 3;
/** Stored words are little-endian, which is what `pixels` holds on all but a few machines. */
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

const groupTop = (byte: number): number => ((byte & 0xe0) << 8) | ((byte & 0x18) << 6) | ((byte & 0x07) << 2);
const groupLow = (byte: number): number => ((byte & 0xc0) << 5) | ((byte & 0x3c) << 3) | (byte & 0x03);

/** Sets a bit for each of the two pixels in `word` whose low byte is F8 or more. */
const flagOpcodes = (word: number): number => ((word & 0x00ff00ff) + 0x00080008) & 0x01000100;

/** For the last few pixels, where whole words would not fit. */
function storePair(pixels: Uint16Array, start: number, count: number, pair: number): void {
  const end = Math.min(start + count, pixels.length);
  for (let at = start; at < end; at++) pixels[at] = pair >> (16 * ((at - start) & 1));
}

/** Unpacks a 16-bit stream until the last row is full or the data ends. Pixels past `pixels` are only counted. */
export function unpackPms16(
  stream: Uint8Array,
  width: number,
  height: number,
  pixels: Uint16Array,
  log?: PacketLog,
): Unpacked {
  const [input, output] = [viewOf(stream), viewOf(pixels)];
  const { copy: leastCopy, run: leastRun, pairs: leastPairs } = LEAST_COUNT[16];
  const size = stream.length;
  const total = countable(width * height);
  const rowLength = countable(width);
  const roomForWords = IS_LITTLE_ENDIAN ? pixels.length - SPILL / 2 : 0;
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
      if (size - at < 2) break;
      const first = made;
      const lastPair = Math.min(made + ((size - at) >> 1), rowEnd, roomForWords) - 2;
      let flags = 0;
      while (made <= lastPair) {
        const word = input.getInt32(at, true);
        output.setInt32(made << 1, word, true);
        flags = flagOpcodes(word);
        if (flags !== 0) break;
        at = (at + 4) | 0;
        made = (made + 2) | 0;
      }
      if (flags !== 0) made += (~flags >> 8) & 1;
      else
        for (; made < rowEnd && size - at > 1 && stream[at]! < Opcode.escape; at += 2)
          pixels[made++] = input.getUint16(at, true);
      at = (start + ((made - first) << 1)) | 0;
      log?.add(LITERALS, start, at - start, first, made - first);
      continue;
    }
    if (opcode === Opcode.aboveLeft || opcode === Opcode.aboveRight) {
      const source = (made - rowLength + (opcode === Opcode.aboveLeft ? -1 : 1)) | 0;
      const isThere = source >= 0 && source < made;
      if (!isThere) noteFault(faults, source < 0 ? "copyBeforeStart" : "selfCopy", start, 1, made, 1);
      else if (source < rowEnd - 2 * rowLength) noteFault(faults, "wrappedCopy", start, 1, made, 1);
      log?.add(opcode - Opcode.escape, start, 1, made, 1, NONE, source);
      pixels[made++] = isThere ? pixels[source]! : 0;
      at = (at + 1) | 0;
      continue;
    }
    let length = opcode >= Opcode.twoAbove ? 2 : opcode === Opcode.run ? 4 : opcode === Opcode.pairRun ? 6 : 3;
    if (length > size - at) break;
    if (opcode === Opcode.escape) {
      const value = input.getUint16((at + 1) | 0, true);
      log?.add(0, start, length, made, 1, value);
      pixels[made++] = value;
      at = (at + length) | 0;
      continue;
    }
    const operand = input.getUint8((at + 1) | 0);
    let count = operand + 1;
    if (opcode >= Opcode.twoAbove) count = operand + leastCopy;
    else if (opcode === Opcode.run) count = operand + leastRun;
    else if (opcode === Opcode.pairRun) count = (operand + leastPairs) * 2;
    else length = Math.min(GROUP_HEAD + count, size - at);
    if (count > rowEnd - made) {
      noteFault(faults, "rowOverrun", start, length, made, count);
      count = rowEnd - made;
    }
    at = (at + length) | 0;
    const fitsWords = count <= roomForWords - made;
    if (opcode >= Opcode.twoAbove) {
      const source = (made - (opcode === Opcode.above ? rowLength : 2 * rowLength)) | 0;
      if (source < 0) {
        noteFault(faults, "copyBeforeStart", start, length, made, count);
        pixels.fill(0, made, made + count);
      } else if (fitsWords && count <= LONGEST_WORD_COPY / 2) copyWords(output, made << 1, count << 1, source << 1);
      else pixels.copyWithin(made, source, source + count);
      log?.add(opcode - Opcode.escape, start, length, made, count, NONE, source);
    } else if (opcode === Opcode.group) {
      // Each low byte is a whole pixel, so a cut group still gives those before the cut.
      count = Math.min(count, length - GROUP_HEAD);
      const top = groupTop(input.getUint8((start + 2) | 0));
      for (let step = 0; step < count; step++)
        pixels[(made + step) | 0] = top | groupLow(input.getUint8((start + GROUP_HEAD + step) | 0));
      log?.add(opcode - Opcode.escape, start, length, made, count);
    } else {
      const isRun = opcode === Opcode.run;
      const pair = isRun
        ? Math.imul(input.getUint16((start + 2) | 0, true), 0x10001)
        : input.getInt32((start + 2) | 0, true);
      if (isRun && count > LONGEST_WORD_RUN / 2) pixels.fill(pair & 0xffff, made, made + count);
      else if (fitsWords) storeWords(output, made << 1, count << 1, pair);
      else storePair(pixels, made, count, pair);
      log?.add(opcode - Opcode.escape, start, length, made, count, isRun ? pair & 0xffff : NONE);
    }
    made = (made + count) | 0;
  }
  pixels.fill(0, made, made + SPILL / 2);
  return { consumed: at, made, faults };
}
