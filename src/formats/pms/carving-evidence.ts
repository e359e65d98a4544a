// Signs that a stream which decodes without fault was cut, and completed by foreign bytes.
import { type Packet, PacketLog } from "../../core/packets.js";
import { foreignTail, type PixelData, tailFault } from "../carving/foreign-tail.js";
import { findRepeat, habitFault, habitOf, type PackingRule } from "../carving/habit.js";
import { type Depth, GROUP_MASK, LITERALS, Opcode, PMS_PACKETS } from "./commands.js";
import { type SectionLayout, unpackSection } from "./sections.js";

/** Every writer packs so many equal pixels, since that saves bytes. */
const PACKED_REPEAT = { 8: 5, 16: 4 } as const;
const PACKED_GROUP = 5;
/** In foreign noise there are 32 literals to a command; this is far fewer. */
const LITERALS_A_COMMAND = 2;
/** Foreign noise of so many pixels all but surely holds a needless escape, or a command that passes its row. */
const NOISE_WITH_A_COMMAND = 880;

const isLiterals = ({ kind }: Packet): boolean => kind === PMS_PACKETS[LITERALS];

const isNeedlessEscape = (stream: Uint8Array, { kind, offset }: Packet): boolean =>
  kind === PMS_PACKETS[0] && stream[offset + 1]! < Opcode.escape;

function packingRule(stream: Uint8Array, depth: Depth): PackingRule {
  let hasGroups = false;
  return {
    follows: (packet) => !isLiterals(packet),
    breaks(packet) {
      if (isNeedlessEscape(stream, packet)) return packet.offset;
      hasGroups ||= depth === 16 && stream[packet.offset] === Opcode.group;
      if (!isLiterals(packet)) return undefined;
      if (hasGroups) return findRepeat(stream, packet, PACKED_GROUP, 2, GROUP_MASK);
      return findRepeat(stream, packet, PACKED_REPEAT[depth], depth / 8, 0xffff);
    },
  };
}

/** A picture's own noise has its high values escaped; foreign noise has them as commands, if at all. */
function isOwnNoise(stream: Uint8Array, packets: PacketLog, from: number): boolean {
  const tail = [...packets].filter(({ offset, length }) => offset + length > from);
  if (tail.some((packet) => isNeedlessEscape(stream, packet))) return false;
  const loose = tail.reduce((sum, packet) => sum + (isLiterals(packet) ? packet.count : 0), 0);
  const commands = tail.filter((packet) => packet.offset >= from && !isLiterals(packet));
  const hasEscape = commands.some(({ offset }) => stream[offset] === Opcode.escape);
  return hasEscape || commands.length * LITERALS_A_COMMAND > loose || loose >= NOISE_WITH_A_COMMAND;
}

export function streamFault(
  bytes: Uint8Array,
  name: "pixel_data" | "alpha_data",
  header: SectionLayout & { depth: Depth },
  data: PixelData,
): string | undefined {
  const depth = name === "alpha_data" ? 8 : header.depth;
  const stream = bytes.subarray(data.start, data.end);
  const packets = new PacketLog(PMS_PACKETS);
  unpackSection(name, bytes, header, depth === 8 ? new Uint8Array(0) : new Uint16Array(0), packets);
  const tail = foreignTail(bytes, data);
  if (tail && !(tail.kind === "noise" && isOwnNoise(stream, packets, tail.start - data.start))) return tailFault(tail);
  const { droppedAt } = habitOf(packets, packingRule(stream, depth));
  return droppedAt === undefined ? undefined : habitFault(data.start + droppedAt);
}
