import type { PacketLog } from "../../../core/packets.js";
import { scratchPixels } from "../../../formats/carving/scratch-pixels.js";
import { type Depth, PMS_PACKETS } from "../../../formats/pms/commands.js";
import type { Unpacked } from "../../../formats/pms/stream-result.js";
import { unpackPms8 } from "../../../formats/pms/unpack8.js";
import { unpackPms16 } from "../../../formats/pms/unpack16.js";
import type { Codec, PacketShape, Plane } from "../stream/codec.js";

const copy = (rowsUp: number, columnsRight = 0): PacketShape => ({ values: 0, from: { rowsUp, columnsRight } });
const LOOSE: PacketShape = { values: 1, isLoose: true };
/** In the order of the opcodes, F8 to FF, and then the literals. */
const SHAPES = [
  LOOSE,
  { values: Infinity },
  copy(1, 1),
  copy(1, -1),
  { values: 2 },
  { values: 1 },
  copy(2),
  copy(1),
  LOOSE,
];

function unpack(bytes: Uint8Array, width: number, height: number, pixels: Plane, log?: PacketLog): Unpacked {
  return pixels instanceof Uint16Array
    ? unpackPms16(bytes, width, height, pixels, log)
    : unpackPms8(bytes, width, height, pixels, log);
}

/** The pixels that a stream makes before its first fault, and the bytes that it takes in all. */
export function soundStart(
  depth: Depth,
  bytes: Uint8Array,
  width: number,
  height: number,
  pixels: Plane = scratchPixels(depth, width * height, bytes.length),
): { made: number; consumed: number } {
  const { made, consumed, faults } = unpack(bytes, width, height, pixels);
  return { made: faults.find(({ kind }) => kind !== "wrappedCopy")?.pixel ?? made, consumed };
}

export const pmsCodec = (bits: Depth): Codec => ({
  bits,
  keepsToRows: true,
  kinds: PMS_PACKETS,
  shapes: SHAPES,
  unpack: (bytes, limit, pixels = scratchPixels(bits, limit, bytes.length), log) =>
    unpack(bytes, limit, 1, pixels, log),
  decode(bytes, width, height, pixels) {
    if (width * height === 0) return undefined;
    const { made, consumed } = soundStart(bits, bytes, width, height, pixels);
    return made === width * height ? consumed : undefined;
  },
});
