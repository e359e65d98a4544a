import { NONE, type PacketLog } from "../../core/packets.js";
import { countable } from "../../core/pixel-budget.js";
import { LEAST_COUNT, LITERALS, Opcode } from "./commands.js";
import { type Fault, noteFault, type Unpacked } from "./stream-result.js";

const LEAST = LEAST_COUNT[16];
/** Below this length, single stores beat the call to `fill` or `copyWithin`. */
const SHORT = 24;
/** Bytes of each command from F8 on; a group has its pixels besides. */
const COMMAND_LENGTH = Uint8Array.of(3, 3, 1, 1, 6, 4, 2, 2);

const groupTop = (byte: number): number => ((byte & 0xe0) << 8) | ((byte & 0x18) << 6) | ((byte & 0x07) << 2);
const GROUP_LOW = new Uint16Array(256).map((_, byte) => ((byte & 0xc0) << 5) | ((byte & 0x3c) << 3) | (byte & 0x03));

/** Unpacks a 16-bit stream until the last row is full or the data ends. Pixels past `pixels` are only counted. */
export function unpackPms16(
  stream: Uint8Array,
  width: number,
  height: number,
  pixels: Uint16Array,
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
      const stop = at + 2 * Math.min((size - at) >>> 1, rowEnd - made);
      if (stop === at) break;
      do {
        pixels[made++] = opcode | (stream[at + 1]! << 8);
        at += 2;
        if (at === stop) break;
        opcode = stream[at]!;
      } while (opcode < Opcode.escape);
      log?.add(LITERALS, start, at - start, made - (at - start) / 2, (at - start) / 2);
      continue;
    }
    let length = COMMAND_LENGTH[opcode - Opcode.escape]!;
    if (at + length > size) break;
    let count = 1;
    if (opcode === Opcode.group) {
      // Each low byte is a whole pixel, so a cut group still gives those before the cut.
      count = Math.min(stream[at + 1]! + 1, size - at - length);
      length += count;
    } else if (opcode >= Opcode.twoAbove) count = stream[at + 1]! + LEAST.copy;
    else if (opcode === Opcode.run) count = stream[at + 1]! + LEAST.run;
    else if (opcode === Opcode.pairRun) count = (stream[at + 1]! + LEAST.pairs) * 2;
    const claimed = opcode === Opcode.group ? stream[at + 1]! + 1 : count;
    if (claimed > rowEnd - made) {
      noteFault(faults, "rowOverrun", start, length, made, claimed);
      count = Math.min(count, rowEnd - made);
    }
    at += length;
    let value = NONE;
    let source = NONE;
    if (opcode === Opcode.group) {
      const top = groupTop(stream[start + 2]!);
      for (let step = 0; step < count; step++) pixels[made + step] = top | GROUP_LOW[stream[start + 3 + step]!]!;
    } else if (opcode === Opcode.run || opcode === Opcode.escape) {
      value = stream[at - 2]! | (stream[at - 1]! << 8);
      if (count < SHORT) for (let step = 0; step < count; step++) pixels[made + step] = value;
      else pixels.fill(value, made, made + count);
    } else if (opcode === Opcode.pairRun) {
      const even = stream[start + 2]! | (stream[start + 3]! << 8);
      const odd = stream[start + 4]! | (stream[start + 5]! << 8);
      const end = Math.min(count, pixels.length - made);
      for (let step = 0; step < end; step++) pixels[made + step] = step & 1 ? odd : even;
    } else {
      source = made - (opcode === Opcode.twoAbove ? 2 * width : width);
      if (opcode === Opcode.aboveRight) source++;
      else if (opcode === Opcode.aboveLeft) {
        source--;
        if (made === rowEnd - width && source >= 0) noteFault(faults, "wrappedCopy", start, length, made, count);
      }
      if (source < 0 || source === made)
        noteFault(faults, source < 0 ? "copyBeforeStart" : "selfCopy", start, length, made, count);
      else if (count < SHORT) for (let step = 0; step < count; step++) pixels[made + step] = pixels[source + step]!;
      else pixels.copyWithin(made, source, source + count);
    }
    log?.add(opcode - Opcode.escape, start, length, made, count, value, source);
    made += count;
  }
  return { consumed: at, made, faults };
}
