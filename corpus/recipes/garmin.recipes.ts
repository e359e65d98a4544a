import { asciiBytes, concatBytes } from "../../src/core/bytes.js";
import type { Image } from "../../src/core/image.js";
import { colorModelOf, colorModes } from "../../src/formats/garmin/color-modes.js";
import { type Block, writeBlock } from "../../src/formats/garmin/encode/write-block.js";
import { ALPHA_FLAGS, Flag, HEADER_SIZE, TRANSPARENT_ENTRY } from "../../src/formats/garmin/layout.js";
import { decode } from "../../src/formats/read.js";
import { bitmap, clock } from "./garmin-samples.js";
import { lighthouse, lighthouse565, vignette } from "./pictures.js";
import { patched, type Recipe, spliced } from "./recipe.js";

const [CLEAR, BLACK, WHITE, RED, YELLOW] = [0, 0x000000ff, 0xffffffff, 0xff0000ff, 0xffff00ff];

const faded = (width: number, height: number): Image => ({
  ...lighthouse565(width, height),
  alpha: vignette(width, height),
});

/** A block written anew with other metadata. */
function restored(bytes: Uint8Array, changes: object): Uint8Array {
  const image = decode(bytes).images[0]!;
  return bitmap(
    { ...image, meta: { ...(image.meta as object), ...changes } },
    { align: undefined, compress: undefined },
  );
}

/** Values of a hardware palette, without a transform map. */
const plain = ({ width, height, pixels }: Image, bpp: number, values: readonly number[]): Uint8Array =>
  writeBlock({
    width,
    height,
    bpp,
    stride: (width * bpp) / 8,
    flags: 0,
    map: [],
    pixels: pixels.map((at) => values[at]!),
  });

/** An 8x8 clock with three map entries and two bytes of padding a row. */
function tiny(changes: Partial<Block> = {}): Uint8Array {
  const pixels = clock(8, []).pixels.map((value) => Math.min(value, 2));
  const map = [TRANSPARENT_ENTRY, 0xffdf, 0xf800];
  return writeBlock({ width: 8, height: 8, bpp: 2, stride: 4, flags: 0, map, pixels, ...changes });
}

const tinyLzw = (changes?: Partial<Block>): Uint8Array => tiny({ flags: Flag.compressed, ...changes });
const ROWS = HEADER_SIZE + 12;
const codesOf = (block: Uint8Array): number => HEADER_SIZE + 3 + block[HEADER_SIZE + 2]!;

const sample = (name: string, why: string, make: () => Uint8Array): Recipe => ({
  path: `garmin/${name}.mcb`,
  why,
  make,
});

const fault = (name: string, code: string, why: string, make: () => Uint8Array): Recipe => ({
  ...sample(`findings/${name}`, why, make),
  raises: `garmin.${code}`,
});

const samples: Recipe[] = [
  sample("lighthouse", "4 bpp with a map of RGB565 colours, the commonest form.", () =>
    bitmap(lighthouse(64, 48), { colorMode: "rgb565", bpp: 4 }),
  ),
  sample("lighthouse-lzw", "8 bpp with a map, compressed; long enough for many dictionary resets.", () =>
    bitmap(lighthouse(160, 120), { colorMode: "rgb565", bpp: 8, compress: true }),
  ),
  sample("rgb565", "16 bpp, with an odd width so that rows are padded with ones.", () =>
    bitmap(lighthouse565(63, 48), { bpp: 16 }),
  ),
  sample("rgb565-alpha", "An alpha map and premultiplied colours.", () => bitmap(faded(48, 36))),
  sample("rgb565-alpha-api2", "The size field is 4 too large, as in API 2.2.", () =>
    restored(bitmap(faded(20, 15)), { flags: 0x0007, sizeExcess: true }),
  ),
  sample("rgb565-alpha-lzw", "An alpha map inside the LZW stream.", () => bitmap(faded(24, 18), { compress: true })),
  sample("rgb565-lzw-raw-alpha", "An alpha map raw after the LZW stream.", () =>
    restored(bitmap(faded(24, 18), { compress: true }), {
      lzw: { maxWidth: 8, byteMap: "", endCode: true, rawAlpha: true },
    }),
  ),
  sample("lzw-all-bytes", "All 256 byte values, so the byte map's length is 0 and codes have 10 bits.", () => {
    const pixels = new Uint8Array(48 * 32).map((_, pixel) => ((pixel / 96) << 4) + Math.floor((pixel % 48) / 3));
    const image = { width: 48, height: 32, pixels, ...colorModelOf(colorModes.argb2222, 8, []) };
    return writeBlock({ ...image, bpp: 8, stride: 48, flags: Flag.compressed | Flag.argb, map: [] });
  }),
  sample("argb1555", "16-bit ARGB, with rows aligned to 32 bytes.", () =>
    bitmap(faded(40, 30), { colorMode: "argb1555", bpp: 16, align: 32 }),
  ),
  sample("argb2222", "8-bit premultiplied ARGB.", () =>
    bitmap(faded(40, 30), { colorMode: "argb2222", bpp: 8, align: 16 }),
  ),
  sample("argb2222-map", "2 bpp with a map of ARGB values.", () =>
    bitmap(clock(30, [CLEAR, 0xffffff55, RED, BLACK]), { colorMode: "argb2222" }),
  ),
  sample("rgb222", "The 64-colour palette without a map.", () =>
    bitmap(lighthouse(40, 30), { colorMode: "rgb222", bpp: 8 }),
  ),
  sample("rgb222-map", "1 bpp with a map of hardware values; the last byte of a row is partly padding.", () =>
    bitmap(clock(27, [CLEAR, CLEAR, RED, RED]), { colorMode: "rgb222" }),
  ),
  sample("chronos", "The palette that adds 50 colours to the basic 14.", () =>
    plain(clock(24, []), 8, [14, 0, 0x41, 3]),
  ),
  sample("basic14", "The 14-colour palette.", () => plain(clock(32, []), 4, [15, 0, 4, 12])),
  sample("rgb111", "The 8-colour palette.", () =>
    bitmap(clock(32, [CLEAR, WHITE, RED, YELLOW]), { colorMode: "rgb111", bpp: 4 }),
  ),
  sample("mono", "Black, white and transparent at 2 bpp.", () => plain(clock(32, []), 2, [2, 1, 0, 0])),
  sample("api1", "The oldest header, whose rows are padded with ones.", () =>
    restored(bitmap(lighthouse(30, 22), { colorMode: "rgb222", bpp: 8 }), { paddedWidth: 32 }),
  ),
];

const faults: Recipe[] = [
  fault("color-mode", "color.assumed", "Every bitmap gets this note.", tiny),
  fault("signature", "header.signature", "The second byte is changed.", () => patched(tiny(), 1, [0x10])),
  fault("cut-in-header", "header.truncated", "Ends inside the stride.", () => tiny().subarray(0, 17)),
  fault("zero-height", "header.zero-size", "The height is 0.", () => patched(tiny(), 10, [0, 0])),
  fault("depth", "header.depth", "3 bits a pixel.", () => patched(tiny(), 18, [3])),
  fault("short-stride", "header.short-stride", "A row needs 2 bytes, not 1.", () => patched(tiny(), 16, [0, 1])),
  fault("long-stride", "header.long-stride", "38 bytes of padding a row.", () => tiny({ stride: 40 })),
  fault("api1-mismatch", "header.api1-mismatch", "FFFF is changed.", () => patched(tiny(), 12, [0x7f])),
  fault("flags", "header.unknown-flags", "Flag 0100 is unknown.", () => tiny({ flags: 0x0100 })),
  fault("size", "size.mismatch", "The size field is 256 too large.", () => patched(tiny(), 6, [1])),
  fault("size-excess", "size.api2-excess", "As API 2.2 writes it.", () =>
    restored(bitmap(faded(4, 4)), { sizeExcess: true }),
  ),
  fault("cut-in-rows", "body.truncated", "Ends inside row 5.", () => tiny().subarray(0, ROWS + 21)),
  fault("cut-in-alpha", "body.truncated", "Has all colours, but lacks 4 alpha bytes.", () =>
    bitmap(faded(8, 8)).subarray(0, -4),
  ),
  fault("cut-in-codes", "body.truncated", "Lacks the last 6 bytes of codes.", () => tinyLzw().subarray(0, -6)),
  fault("wide-entry", "map.wide-entry", "An entry of 24 bits.", () => patched(tiny(), HEADER_SIZE + 5, [0x12])),
  fault("past-map", "pixel.past-map", "Index 3 with three entries.", () => patched(tiny(), ROWS + 12, [0x57])),
  fault("padding", "row.padding", "Row 1 is padded with 55.", () => patched(tiny(), ROWS + 7, [0x55])),
  fault("shifted", "row.shifted", "A byte is inserted into row 3.", () => spliced(tiny(), ROWS + 12, 0, [0x15])),
  fault("alpha-200", "alpha.out-of-range", "The first alpha byte is 200.", () =>
    patched(bitmap(faded(4, 4)), HEADER_SIZE + 32, [200]),
  ),
  fault("alpha-on-map", "alpha.unusual-form", "An alpha map at 2 bpp.", () =>
    tiny({ flags: ALPHA_FLAGS, alpha: vignette(8, 8) }),
  ),
  fault("lzw-width", "lzw.header", "Codes of 17 bits.", () => patched(tinyLzw(), HEADER_SIZE + 1, [17])),
  fault("lzw-byte-map", "lzw.byte-map", "The unused FE has become 01.", () =>
    patched(tinyLzw(), codesOf(tinyLzw()) - 2, [1]),
  ),
  fault("lzw-bad-code", "lzw.bad-code", "The first code is all ones.", () =>
    patched(tinyLzw(), codesOf(tinyLzw()), [0xff]),
  ),
  fault("lzw-short", "lzw.short", "The header claims 9 rows of 8.", () => patched(tinyLzw(), 11, [9])),
  fault("lzw-overrun", "lzw.overrun", "The header claims 6 rows of 8.", () => patched(tinyLzw(), 11, [6])),
  fault("lzw-no-end", "lzw.no-end-code", "Written without the end code.", () =>
    tinyLzw({ lzw: { maxWidth: 8, byteMap: "", endCode: false, rawAlpha: false } }),
  ),
  fault("trailing-data", "trailing-data", "Text after the block.", () => concatBytes([tiny(), asciiBytes("slack")])),
];

export const recipes: Recipe[] = [...samples, ...faults];
