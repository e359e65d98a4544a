import { fromHex } from "../../core/bytes.js";

export const SIGNATURE = fromHex("0C 11 EE 5E");
export const HEADER_SIZE = 21;
/** The size field counts from here. */
export const SIZE_FIELD_END = 8;
/** What API 2.2 adds to the size of a block with an alpha map. */
export const SIZE_EXCESS = 4;
/** Stands where API 1 has the padded width. */
export const NO_PADDED_WIDTH = 0xffff;
export const MAP_ENTRY_SIZE = 4;
export const TRANSPARENT_ENTRY = 0xffff_ffff;
export const DEPTHS: readonly number[] = [1, 2, 4, 8, 16];
export const WIDEST_ALIGNMENT = 32;
export const MAX_SIDE = 0xffff;

export const Flag = {
  alphaMap: 0x0001,
  alwaysWithAlpha: 0x0006,
  mostlyWithAlpha: 0x0010,
  compressed: 0x0008,
  argb: 0x0020,
  withArgb: 0x2000,
} as const;
export const ALPHA_FLAGS = Flag.alphaMap | Flag.alwaysWithAlpha | Flag.mostlyWithAlpha;
export const ARGB_FLAGS = Flag.argb | Flag.withArgb;

/** What a header says of the body. */
export interface Layout {
  width: number;
  height: number;
  bpp: number;
  stride: number;
  mapEntries: number;
  /** 0 under the API 1 header. */
  flags: number;
  /** Present only under the API 1 header. */
  paddedWidth?: number;
}

export const hasAlphaMap = ({ flags }: Pick<Layout, "flags">): boolean => (flags & Flag.alphaMap) !== 0;
export const isCompressed = ({ flags }: Pick<Layout, "flags">): boolean => (flags & Flag.compressed) !== 0;
export const isArgb = ({ flags }: Pick<Layout, "flags">): boolean => (flags & Flag.argb) !== 0;

/** The bytes of a row that hold pixels. */
export const rowBytes = ({ width, bpp }: Pick<Layout, "width" | "bpp">): number => Math.ceil((width * bpp) / 8);

export const alignedStride = (row: Pick<Layout, "width" | "bpp">, align: number): number =>
  Math.ceil(rowBytes(row) / align) * align;

/** The byte that the compiler pads rows with. */
export const paddingFill = ({ bpp, paddedWidth }: Pick<Layout, "bpp" | "paddedWidth">): number =>
  bpp === 16 || paddedWidth !== undefined ? 0xff : 0;

// These are positions in the body as it is before compression.
export const rowsStart = (layout: Layout): number => layout.mapEntries * MAP_ENTRY_SIZE;
export const alphaStart = (layout: Layout): number => rowsStart(layout) + layout.stride * layout.height;
export const bodySize = (layout: Layout): number =>
  alphaStart(layout) + (hasAlphaMap(layout) ? layout.width * layout.height : 0);

/** How many pixels have their colour in the first `length` bytes of the body; `round` settles a pixel cut in two. */
export function colorsWithin(layout: Layout, length: number, round = Math.floor): number {
  const { width, height, stride, bpp } = layout;
  const bytes = Math.max(0, length - rowsStart(layout));
  const rows = Math.floor(bytes / stride);
  return rows >= height ? width * height : rows * width + Math.min(width, round(((bytes % stride) * 8) / bpp));
}

/** How many pixels have their alpha in the first `length` bytes of the body. Without an alpha map, all do. */
export function alphasWithin(layout: Layout, length: number): number {
  const total = layout.width * layout.height;
  return hasAlphaMap(layout) ? Math.max(0, Math.min(total, length - alphaStart(layout))) : total;
}

/** The byte of the body in which a pixel starts. */
export const positionOf = (layout: Layout, pixel: number): number =>
  rowsStart(layout) + Math.floor(pixel / layout.width) * layout.stride + (((pixel % layout.width) * layout.bpp) >> 3);
