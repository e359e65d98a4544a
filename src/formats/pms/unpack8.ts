import { NONE, type PacketLog } from "../../core/packets.js";
import { countable } from "../../core/pixel-budget.js";
import { LEAST_COUNT, LITERALS, Opcode } from "./commands.js";
import { type Fault, noteFault, type Unpacked } from "./stream-result.js";

const LEAST = LEAST_COUNT[8];
/** Below this length, single stores beat the call to `fill` or `copyWithin`. */
const SHORT = 24;

/** Unpacks an 8-bit stream until the last row is full or the data ends. Pixels past `pixels` are only counted. */
export function unpackPms8(
  stream: Uint8Array,
  width: number,
  height: number,
  pixels: Uint8Array,
  log?: PacketLog,
): Unpacked {
  const size = stream.length;
  const total = countable(width * height);
  const faults: Fault[] = [];
  let at = 0;
  let made = 0;
  let rowEnd = 0;
  while (at < size) {
    if (made === rowEnd) {
      if (made === total) break;
      rowEnd = Math.min(total, rowEnd + width);
    }
    const start = at;
    let opcode = stream[at]!;
    if (opcode < Opcode.escape) {
      const stop = Math.min(size, at + rowEnd - made);
      do {
        pixels[made++] = opcode;
        if (++at === stop) break;
        opcode = stream[at]!;
      } while (opcode < Opcode.escape);
      log?.add(LITERALS, start, at - start, made - (at - start), at - start);
      continue;
    }
    const length = opcode === Opcode.run ? 3 : opcode === Opcode.pairRun ? 4 : 2;
    if (at + length > size) break;
    at += length;
    const operand = stream[start + 1]!;
    if (opcode < Opcode.pairRun) {
      log?.add(0, start, length, made, 1, operand);
      pixels[made++] = operand;
      continue;
    }
    let count =
      opcode === Opcode.pairRun
        ? (operand + LEAST.pairs) * 2
        : operand + (opcode === Opcode.run ? LEAST.run : LEAST.copy);
    if (count > rowEnd - made) {
      noteFault(faults, "rowOverrun", start, length, made, count);
      count = rowEnd - made;
    }
    let value = NONE;
    let source = NONE;
    if (opcode === Opcode.run) {
      value = stream[start + 2]!;
      if (count < SHORT) for (let step = 0; step < count; step++) pixels[made + step] = value;
      else pixels.fill(value, made, made + count);
    } else if (opcode === Opcode.pairRun) {
      const end = Math.min(count, pixels.length - made);
      for (let step = 0; step < end; step++) pixels[made + step] = stream[start + 2 + (step & 1)]!;
    } else {
      source = made - (opcode === Opcode.above ? width : 2 * width);
      if (source < 0) noteFault(faults, "copyBeforeStart", start, length, made, count);
      else if (count < SHORT) for (let step = 0; step < count; step++) pixels[made + step] = pixels[source + step]!;
      else pixels.copyWithin(made, source, source + count);
    }
    log?.add(opcode - Opcode.escape, start, length, made, count, value, source);
    made += count;
  }
  return { consumed: at, made, faults };
}
