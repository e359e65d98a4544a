import type { PixelArray } from "../../core/image.js";
import { type Layout, rowBytes, rowsStart } from "./layout.js";

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
/** The alpha map's byte for a clear pixel. */
export const CLEAR = 128;

export const alphaFromStored = (stored: number): number => Math.min(255, 2 * Math.max(0, CLEAR - stored));
export const storedFromAlpha = (alpha: number): number => (alpha === 255 ? 0 : CLEAR - (alpha >> 1));

const bytesOf = (pixels: PixelArray): Uint8Array => new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength);

/** Spreads the packed pixels at `from` over one byte each, four at a time. */
function spreadRow(body: Uint8Array, from: number, bpp: number, out: DataView, first: number, count: number): void {
  const mask = (1 << bpp) - 1;
  let x = 0;
  for (let bit = 0; x + 4 <= count; x += 4, bit += 4 * bpp) {
    const at = from + (bit >> 3);
    const four = bpp === 4 ? body[at]! | (body[at + 1]! << 8) : body[at]! >> (bit & 7);
    const low = (four & mask) | (((four >> bpp) & mask) << 8);
    out.setInt32(first + x, low | (((four >> (2 * bpp)) & mask) << 16) | (((four >> (3 * bpp)) & mask) << 24), true);
  }
  for (; x < count; x++) out.setUint8(first + x, (body[from + ((x * bpp) >> 3)]! >> ((x * bpp) & 7)) & mask);
}

/** Takes the first `count` pixels out of a body's rows. */
export function unpackRows(body: Uint8Array, layout: Layout, pixels: Uint8Array | Uint16Array, count: number): void {
  const { width, stride, bpp } = layout;
  const bytes = bytesOf(pixels);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const size = pixels.BYTES_PER_ELEMENT;
  const step = bpp >= 8 && stride === rowBytes(layout) ? count : width;
  for (let first = 0, from = rowsStart(layout); first < count; first += step, from += stride) {
    const length = Math.min(step, count - first);
    if (bpp < 8) spreadRow(body, from, bpp, view, first, length);
    else bytes.set(body.subarray(from, from + length * size), first * size);
  }
  if (bpp === 16 && !IS_LITTLE_ENDIAN) for (let at = 0; at < count; at++) pixels[at] = view.getUint16(at * 2, true);
}

/** The pixels as a view of a whole body, when its rows already have their shape. */
export function viewRows(body: Uint8Array, layout: Layout): Uint8Array | Uint16Array | undefined {
  if (layout.bpp < 8 || layout.stride !== rowBytes(layout) || !IS_LITTLE_ENDIAN) return undefined;
  const offset = body.byteOffset + rowsStart(layout);
  const count = layout.width * layout.height;
  return layout.bpp === 8 ? new Uint8Array(body.buffer, offset, count) : new Uint16Array(body.buffer, offset, count);
}

/** The bits of a row's last pixel byte that are padding. */
export const spareBits = ({ width, bpp }: Layout): number =>
  (width * bpp) % 8 === 0 ? 0 : (0xff << ((width * bpp) % 8)) & 0xff;

/** Puts pixels into the rows of a zeroed body. */
export function packRows(pixels: PixelArray, layout: Layout, fill: number, body: Uint8Array): void {
  const { width, height, stride, bpp } = layout;
  const used = rowBytes(layout);
  for (let y = 0, pixel = 0, to = rowsStart(layout); y < height; y++, to += stride) {
    for (let bit = 0; bit < width * bpp; bit += bpp, pixel++) {
      body[to + (bit >> 3)]! |= pixels[pixel]! << (bit & 7);
      if (bpp === 16) body[to + (bit >> 3) + 1] = pixels[pixel]! >> 8;
    }
    body[to + used - 1]! |= fill & spareBits(layout);
    body.fill(fill, to + used, to + stride);
  }
}

/** The rows whose padding, as far as the body goes, is not `fill`, and the first such byte. */
export function strayPadding(body: Uint8Array, layout: Layout, fill: number): { rows: number; first: number } {
  const stray = { rows: 0, first: 0 };
  const used = rowBytes(layout);
  const spare = spareBits(layout);
  if (spare === 0 && used === layout.stride) return stray;
  for (let y = 0, row = rowsStart(layout); y < layout.height && row + used <= body.length; y++, row += layout.stride) {
    const end = Math.min(body.length, row + layout.stride);
    let at = row + used - 1;
    if (((body[at]! ^ fill) & spare) === 0) for (at++; at < end && body[at] === fill; ) at++;
    if (at < end && stray.rows++ === 0) stray.first = at;
  }
  return stray;
}
