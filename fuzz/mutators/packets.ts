import { endOf } from "../../src/core/node.js";
import type { Packet } from "../../src/core/packets.js";
import { hex } from "../../src/core/wording.js";
import type { Random } from "../random.js";
import type { Draft } from "./draft.js";
import { numberBytes, readNumber } from "./layout.js";
import { boundaryValue, bytesOf, editing, type MutationContext, type Mutator } from "./mutator.js";
import type { Specimen } from "./specimen.js";

/** A packet's opcode and count are among its first bytes. */
const HEAD_LENGTH = 4;

const hasCommands = ({ packets, texts }: Specimen): boolean =>
  packets.length > 0 && !texts.some(([start, end]) => packets[0]!.offset >= start && packets[0]!.offset < end);
const hasCodes = ({ packets }: Specimen): boolean => packets.some(({ bits }) => bits !== undefined);
const describe = ({ kind, offset }: Packet): string => `${kind.name} at ${offset}`;

/** Favours rare kinds, and the first and last packets. */
function anyIndex(random: Random, { packets, packetKinds }: Specimen): number {
  if (random.oneIn(2)) return random.pick(random.pick(packetKinds));
  const depth = random.size(packets.length);
  return random.oneIn(2) ? depth - 1 : packets.length - depth;
}

const anyPacket = (random: Random, specimen: Specimen): Packet => specimen.packets[anyIndex(random, specimen)]!;

function changeOpcode(draft: Draft, { parent, random }: MutationContext): string {
  const packet = anyPacket(random, parent);
  const opcode = (parent.bytes[anyPacket(random, parent).offset]! + random.pick([0, 0, 0, -1, 1, -2, 2])) & 0xff;
  draft.overwrite(
    packet.offset + (packet.kind.family === "literal" && random.oneIn(2) ? random.below(packet.length) : 0),
    [opcode],
  );
  return `opcode of ${describe(packet)} to ${hex(opcode)}`;
}

function changeOperand(draft: Draft, { parent, random }: MutationContext): string {
  const packet = anyPacket(random, parent);
  const at = packet.offset + (packet.length > 1 ? random.between(1, Math.min(packet.length, HEAD_LENGTH) - 1) : 0);
  const value = boundaryValue(random, parent.bytes[at]!, 8);
  draft.overwrite(at, [value]);
  return `byte ${at - packet.offset} of ${describe(packet)} to ${hex(value)}`;
}

function changeOrder(draft: Draft, { parent, random }: MutationContext): string {
  const index = anyIndex(random, parent);
  const packet = parent.packets[index]!;
  const other = (random.oneIn(2) ? parent.packets[index + 1] : undefined) ?? anyPacket(random, parent);
  const action = random.pick(["dropped", "copied", "swapped", "swapped"]);
  if (action === "copied") draft.insert(other.offset, bytesOf(parent, packet));
  else draft.replace(packet, action === "dropped" ? [] : bytesOf(parent, other));
  if (action === "swapped") draft.replace(other, bytesOf(parent, packet));
  return `${action} ${describe(packet)}`;
}

/** The packets from `index` on that make exactly `count` pixels, as one stretch of bytes. */
function stretchMaking(
  { packets }: Specimen,
  index: number,
  count: number,
): { offset: number; length: number } | undefined {
  const { offset } = packets[index]!;
  for (let [next, made, end] = [index, 0, offset]; packets[next]?.offset === end && made < count; next++) {
    const packet = packets[next]!;
    const left = count - made;
    const bytesAPixel = packet.length / packet.count;
    if (packet.kind.family === "literal" && packet.count > left && Number.isInteger(bytesAPixel)) {
      return { offset, length: end - offset + left * bytesAPixel };
    }
    [made, end] = [made + packet.count, endOf(packet)];
    if (made === count) return { offset, length: end - offset };
  }
  return undefined;
}

/** Keeps the pixel count, so the stream often stays valid and shows a packet in a place where no writer puts it. */
function transplant(draft: Draft, { parent, random, donor }: MutationContext): string {
  const other = donor();
  const source = other.packets.length > 0 ? other : parent;
  for (let attempt = 0; attempt < 16; attempt++) {
    const packet = anyPacket(random, source);
    const stretch = stretchMaking(parent, anyIndex(random, parent), packet.count);
    if (!stretch) continue;
    draft.replace(stretch, bytesOf(source, packet));
    return `${packet.kind.name} in place of the packets at ${stretch.offset}`;
  }
  return changeOrder(draft, { parent, random, donor, layers: [] });
}

function changeCode(draft: Draft, { parent, random }: MutationContext): string {
  const index = anyIndex(random, parent);
  const packet = parent.packets[index]!;
  const { bit = 0, bits = 8, value = 0 } = packet;
  const earlier = parent.packets.slice(Math.max(0, index - 32), index + 1).map((other) => other.value ?? 0);
  const code = random.oneIn(2) ? boundaryValue(random, value, bits) : Math.max(...earlier) + random.between(0, 4);
  const field = { offset: packet.offset, length: (bit + bits + 7) >> 3, littleEndian: true };
  const mask = (2 ** bits - 1) << bit;
  draft.overwrite(
    packet.offset,
    numberBytes(field, (readNumber(parent.bytes, field, true) & ~mask) | ((code << bit) & mask)),
  );
  return `${describe(packet)}, bit ${bit}: ${value} to ${code}`;
}

export const packetMutators: readonly Mutator[] = [
  editing("packets.opcode", 4, hasCommands, changeOpcode),
  editing("packets.operand", 6, hasCommands, changeOperand),
  editing("packets.order", 4, hasCommands, changeOrder),
  editing("packets.transplant", 6, (parent) => hasCommands(parent) && !hasCodes(parent), transplant),
  editing("packets.code", 12, hasCodes, changeCode),
];
