import { asciiBytes, concatBytes, fromHex, toHex } from "../../src/core/bytes.js";
import type { Image } from "../../src/core/image.js";
import { encode } from "../../src/formats/encode/encode.js";
import type { PmsMeta } from "../../src/formats/pms/meta.js";
import { plainHeader } from "../../src/formats/pms/write-file.js";
import { indexedPicture, lighthouse, lighthouse565, RAINBOW, vignette } from "./pictures.js";
import { patched, type Recipe } from "./recipe.js";

/** 2000-01-01 00:00 UTC. */
export const MILLENNIUM = { low: 0x256d4000, high: 0x01bf53eb };
const HEADER = 48;

function pms(image: Image, changes: Partial<PmsMeta>, writer = "xsys35c"): Uint8Array {
  const format = image.model === "indexed" ? "pms8" : "pms16";
  const meta: PmsMeta = { x: 0, y: 0, bankMask: 0xffff, header: plainHeader(0), layout: [], ...changes };
  return encode({ ...image, format, meta }, format, { writer });
}

/** A 16-bit picture with a stream written out by hand. */
function with16BitStream(width: number, height: number, stream: string): Uint8Array {
  const blank: Image = { width, height, pixels: new Uint16Array(width * height), model: "rgb565" };
  return concatBytes([encode(blank, "pms16").subarray(0, HEADER), fromHex(stream)]);
}

/** A red row over a blue one. */
const twoRows = (): Uint8Array => with16BitStream(4, 2, "FD 01 00 F8  FD 01 1F 00");
const tiny8 = (): Uint8Array =>
  encode(
    indexedPicture(4, 2, RAINBOW, (_, y) => 224 - y * 221),
    "pms8",
  );
const withAlpha = (width: number, height: number): Image => ({
  ...lighthouse565(width, height),
  alpha: vignette(width, height),
});

const fault = (name: string, raises: string, why: string, make: () => Uint8Array): Recipe => ({
  path: `pms/findings/${name}.pms`,
  raises,
  why,
  make,
});

export const recipes: Recipe[] = [
  {
    path: "pms/lighthouse.pms",
    why: "PMS8 as xsys35c writes it: runs, pair runs and both row copies.",
    make: () => encode(lighthouse(96, 72), "pms8"),
  },
  {
    path: "pms/lighthouse-16.pms",
    why: "PMS16 with groups and both diagonal copies.",
    make: () => encode(lighthouse565(48, 36), "pms16"),
  },
  {
    path: "pms/lighthouse-alpha.pms",
    why: "PMS16 with an alpha plane, a screen position and a version 2 header.",
    make: () =>
      pms(withAlpha(40, 30), {
        x: 300,
        y: 200,
        header: { ...plainHeader(8), version: 2, size: 64, timestamp: { ...MILLENNIUM, reserved: "00".repeat(8) } },
      }),
  },
  {
    path: "pms/aldexplorer-8.pms",
    why: "PMS8 by ALDExplorer's rule.",
    make: () => encode(lighthouse(40, 30), "pms8", { writer: "aldexplorer" }),
  },
  {
    path: "pms/aldexplorer-16.pms",
    why: "ALDExplorer's PMS16: an alpha plane with alpha depth 0.",
    make: () => encode(withAlpha(24, 18), "pms16", { writer: "aldexplorer" }),
  },
  {
    path: "pms/smallest-16.pms",
    why: "The shortest stream, which follows no known writer.",
    make: () => encode(lighthouse565(24, 18), "pms16", { writer: "smallest" }),
  },
  {
    path: "pms/system2.pms",
    why: "The older header without a signature.",
    make: () => pms(lighthouse(40, 30), { x: 16, y: 8, header: { system2Flag: 1 } }),
  },
  {
    path: "pms/palette-last.pms",
    why: "Sections out of the usual order, with a Shift-JIS comment.",
    make: () =>
      pms(lighthouse(24, 18), {
        comment: `939491E4${toHex(asciiBytes(" lighthouse"))}`,
        layout: ["comment", "pixel_data", "palette"],
      }),
  },
  {
    path: "pms/escapes.pms",
    why: "Lone pixels of F8 to FF, which need an escape.",
    make: () =>
      encode(
        indexedPicture(16, 8, RAINBOW, (x, y) => 240 + ((x + y * 3) % 16)),
        "pms8",
      ),
  },
  {
    path: "pms/column.pms",
    why: "Width 1, where no command fits a row.",
    make: () => encode(lighthouse565(1, 24), "pms16", { writer: "aldexplorer" }),
  },
  {
    path: "pms/every-opcode-16.pms",
    why: "Each 16-bit command once, and FA in the last column, which wraps to the row's first pixel.",
    make: () =>
      with16BitStream(6, 4, "FC 01 00 F8 FF FF  F9 02 94 00 01 02 F8 F8 12 1F 00 FA  FE 00 FB FD 00 E0 07  FF 04"),
  },
  fault("signature", "pms.header.signature", "The P is overwritten.", () => patched(twoRows(), 0, [0x51])),
  fault("cut-in-header", "pms.header.truncated", "Ends inside the width.", () => twoRows().subarray(0, 26)),
  fault("version", "pms.header.version", "Version 3.", () => patched(twoRows(), 2, [3])),
  fault("header-size", "pms.header.size", "The header claims 64 bytes, but pixels start at 48.", () =>
    patched(twoRows(), 4, [64]),
  ),
  fault("reserved", "pms.header.unusual", "A reserved byte is 1.", () => patched(twoRows(), 9, [1])),
  fault("depth", "pms.header.depth", "24 bits a pixel.", () => patched(twoRows(), 6, [24])),
  fault("zero-width", "pms.header.dimensions", "Width 0, with 4 billion rows.", () =>
    patched(twoRows(), 24, fromHex("00000000 FFFFFFFF")),
  ),
  fault("position", "pms.header.position", "x is -1.", () => patched(twoRows(), 16, fromHex("FFFFFFFF"))),
  fault("alpha-outside", "pms.section.outside", "The alpha plane would start at 4096.", () =>
    patched(twoRows(), 36, [0, 16]),
  ),
  fault("alpha-overlap", "pms.section.overlap", "The alpha plane starts inside the colours.", () =>
    patched(twoRows(), 36, [HEADER + 4]),
  ),
  fault("cut-in-palette", "pms.section.truncated", "Ends after four colours.", () => tiny8().subarray(0, HEADER + 12)),
  fault("gap", "pms.section.gap", "Two unused bytes before the pixels.", () =>
    pms(lighthouse565(4, 3), { layout: [{ gap: "ABCD" }, "pixel_data"] }),
  ),
  fault("cut-in-stream", "pms.stream.truncated", "The lighthouse, cut below the horizon.", () =>
    encode(lighthouse(96, 72), "pms8").subarray(0, -260),
  ),
  fault("row-overrun", "pms.stream.row-overrun", "The first run is 5 long in a row of 4.", () =>
    patched(twoRows(), HEADER + 1, [2]),
  ),
  fault("copy-in-first-row", "pms.stream.copy-before-start", "Row 0 copies the row above.", () =>
    with16BitStream(4, 2, "1F 00 1F 00 FF 00  FF 02"),
  ),
  fault("self-copy", "pms.stream.self-copy", "What ALDExplorer makes of a picture of width 1.", () =>
    with16BitStream(1, 3, "FA FA FA"),
  ),
  fault("wrapped-copy", "pms.stream.wrapped-copy", "FB in the first column.", () =>
    with16BitStream(2, 3, "1F 00 E0 07  FF 00  FB 1F 00"),
  ),
  fault("trailing-data", "pms.trailing-data", "Text after the picture.", () =>
    concatBytes([twoRows(), asciiBytes("slack")]),
  ),
];
