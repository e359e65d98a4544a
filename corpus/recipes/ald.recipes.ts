import iconv from "iconv-lite";
import { asciiBytes, concatBytes } from "../../src/core/bytes.js";
import { type AldFile, writeAld } from "../../src/formats/ald/write.js";
import { encode } from "../../src/formats/encode/encode.js";
import { lighthouse, lighthouse565, vignette } from "./pictures.js";
import { MILLENNIUM } from "./pms.recipes.js";
import { patched, type Recipe, spliced } from "./recipe.js";

const LINKS = 256;
const ENTRY = 512;
const FOOTER = 768;

const file = (name: string, data: Uint8Array): AldFile => ({
  name: iconv.encode(name, "cp932"),
  timestamp: MILLENNIUM,
  data,
});
const link = (volume: number, position: number): { volume: number; position: number } => ({ volume, position });
const tinyPicture = (): Uint8Array => encode(lighthouse565(8, 6), "pms16");

/** One small picture: three sectors and the footer. */
const single = (): Uint8Array => writeAld({ volume: 1, links: [link(1, 1)], files: [file("a.pms", tinyPicture())] });

const fault = (name: string, raises: string, why: string, make: () => Uint8Array): Recipe => ({
  path: `ald/findings/${name}.ald`,
  raises,
  why,
  make,
});

export const recipes: Recipe[] = [
  {
    path: "ald/demoGA.ald",
    why: "Pictures of both depths, a CP932 name with a 5C second byte, an unused number, a text and an empty entry.",
    make: () =>
      writeAld({
        volume: 1,
        links: [link(1, 1), link(1, 2), link(0, 0), link(1, 3), link(1, 4)],
        files: [
          file("lighthouse.pms", encode(lighthouse(32, 24), "pms8")),
          file("灯台の表.pms", encode({ ...lighthouse565(16, 12), alpha: vignette(16, 12) }, "pms16")),
          file("readme.txt", asciiBytes("Not every entry is a picture.\n")),
          file("empty.dat", new Uint8Array(0)),
        ],
      }),
  },
  {
    path: "ald/secondGB.ald",
    why: "Volume B of an archive whose files 1 and 3 are in volume A.",
    make: () =>
      writeAld({ volume: 2, links: [link(1, 1), link(2, 1), link(1, 2)], files: [file("b.pms", tinyPicture())] }),
  },
  fault("cut", "ald.truncated", "Ends inside the picture.", () => single().subarray(0, ENTRY + 120)),
  fault("obfuscated", "ald.table.obfuscated", "The key 40 4C 44 makes it start with ALD.", () =>
    patched(single(), 0, asciiBytes("ALD")),
  ),
  fault("unknown-key", "ald.table.first-pointer", "A key that no known game uses.", () =>
    patched(single(), 0, [0x12, 0x34, 0x56]),
  ),
  fault("pointer", "ald.table.pointer", "The entry's pointer leads outside the file.", () => patched(single(), 3, [9])),
  fault("link", "ald.link.target", "File 1 is linked to entry 2 of 1.", () => patched(single(), LINKS + 1, [2])),
  fault("unlinked", "ald.link.unlinked", "The only link is erased.", () => patched(single(), LINKS, [0, 0, 0])),
  fault("entry-header", "ald.entry.header", "The header size is 0.", () => patched(single(), ENTRY, [0])),
  fault("entry-name", "ald.entry.name", "The name starts with a GBK character that CP932 lacks.", () =>
    patched(single(), ENTRY + 16, [0xb0, 0xfe]),
  ),
  fault("not-a-picture", "ald.entry.not-a-picture", "The picture's first bytes are overwritten.", () =>
    patched(single(), ENTRY + 32, asciiBytes("overwritten")),
  ),
  fault("slack", "ald.slack", "A byte in the entry's padding.", () => patched(single(), FOOTER - 1, [1])),
  fault("footer-signature", "ald.footer.signature", "The footer's signature is zeroed.", () =>
    patched(single(), FOOTER, [0, 0, 0]),
  ),
  fault("shifted", "ald.shifted", "16 bytes of padding are lost.", () => spliced(single(), FOOTER - 16, 16)),
  fault("no-footer", "ald.footer.missing", "As arc_conv writes it.", () => single().subarray(0, FOOTER)),
  fault("footer-count", "ald.footer.mismatch", "The footer counts 2 entries.", () =>
    patched(single(), FOOTER + 9, [2]),
  ),
  fault("footer-volume", "ald.footer.volume", "Volume B with ALDExplorer's footer.", () =>
    patched(single(), LINKS, [2]),
  ),
  fault("trailing-data", "ald.trailing-data", "Text after the footer.", () =>
    concatBytes([single(), asciiBytes("slack")]),
  ),
];
