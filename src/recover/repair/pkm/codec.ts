import type { PacketLog } from "../../../core/packets.js";
import { scratchPixels } from "../../../formats/carving/scratch-pixels.js";
import { type Markers, PKM_PACKETS, type Unpacked, unpackPkm } from "../../../formats/pkm/unpack.js";
import type { Codec } from "../stream/codec.js";

/** Unpacks for the counts alone. */
export const countPkm = (bytes: Uint8Array, markers: Markers, limit: number, log?: PacketLog): Unpacked =>
  unpackPkm(bytes, markers, limit, scratchPixels(8, limit, bytes.length) as Uint8Array, log);

export const pkmCodec = (markers: Markers): Codec => ({
  bits: 8,
  keepsToRows: false,
  kinds: PKM_PACKETS,
  shapes: [{ values: 1, isLoose: true }, { values: 1 }, { values: 1 }],
  unpack: (bytes, limit, pixels, log) =>
    pixels ? unpackPkm(bytes, markers, limit, pixels as Uint8Array, log) : countPkm(bytes, markers, limit, log),
  decode(bytes, width, height, pixels) {
    const { made, consumed } = this.unpack(bytes, width * height, pixels);
    return made > 0 && made === width * height ? consumed : undefined;
  },
});
