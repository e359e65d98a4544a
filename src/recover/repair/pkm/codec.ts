import { type Markers, PKM_PACKETS, unpackPkm } from "../../../formats/pkm/unpack.js";
import type { Codec } from "../stream/codec.js";

export const pkmCodec = (markers: Markers): Codec => ({
  bits: 8,
  keepsToRows: false,
  kinds: PKM_PACKETS,
  shapes: [{ values: 1, isLoose: true }, { values: 1 }, { values: 1 }],
  unpack: (bytes, limit, pixels, log) => unpackPkm(bytes, markers, limit, pixels as Uint8Array, log),
  decode(bytes, width, height, pixels) {
    const { made, consumed } = unpackPkm(bytes, markers, width * height, pixels as Uint8Array);
    return made > 0 && made === width * height ? consumed : undefined;
  },
});
