import { ByteWriter } from "../../core/byte-writer.js";

export const ColorType = { grey: 0, rgb: 2, indexed: 3, greyAlpha: 4, rgba: 6 } as const;

const LAYOUTS: Record<number, { channels: number; depths: readonly number[] }> = {
  [ColorType.grey]: { channels: 1, depths: [1, 2, 4, 8, 16] },
  [ColorType.rgb]: { channels: 3, depths: [8, 16] },
  [ColorType.indexed]: { channels: 1, depths: [1, 2, 4, 8] },
  [ColorType.greyAlpha]: { channels: 2, depths: [8, 16] },
  [ColorType.rgba]: { channels: 4, depths: [8, 16] },
};

const HEADER_LENGTH = 13;
const LONGEST_SIDE = 2 ** 31 - 1;

export interface PngHeader {
  width: number;
  height: number;
  depth: number;
  colorType: number;
  channels: number;
  interlaced: boolean;
}

/** The content of an IHDR chunk, or what is wrong with it. */
export function readHeader(data: Uint8Array): PngHeader | string {
  if (data.length !== HEADER_LENGTH) return `the IHDR chunk has ${data.length} bytes, not ${HEADER_LENGTH}`;
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const [width, height] = [view.getUint32(0), view.getUint32(4)];
  const [depth = 0, colorType = 0, compression, filter, interlace = 0] = data.subarray(8);
  const layout = LAYOUTS[colorType];
  if (Math.min(width, height) === 0 || Math.max(width, height) > LONGEST_SIDE) {
    return `a PNG cannot be ${width}x${height}`;
  }
  if (!layout?.depths.includes(depth)) return `PNG has no colour type ${colorType} at ${depth} bits`;
  if (compression !== 0 || filter !== 0 || interlace > 1) {
    return `compression, filter and interlace methods are ${compression}, ${filter} and ${interlace}; PNG has 0, 0 and 0 or 1`;
  }
  return { width, height, depth, colorType, channels: layout.channels, interlaced: interlace === 1 };
}

export function writeHeader({ width, height, depth, colorType, interlaced }: PngHeader): Uint8Array {
  return new ByteWriter(HEADER_LENGTH)
    .u32be(width)
    .u32be(height)
    .bytes([depth, colorType, 0, 0, Number(interlaced)])
    .finish();
}
