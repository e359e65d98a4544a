import { asciiBytes, concatBytes, fromHex } from "../../src/core/bytes.js";
import { exportPng } from "../../src/formats/png-image/index.js";
import { GarminPrgCategory as Category } from "../../src/generated/specs/garmin_prg.js";
import { bitmap, clock, packedImage, pictureResource, program, textResource } from "./garmin-samples.js";
import { lighthouse, lighthouse565, vignette } from "./pictures.js";
import { patched, type Recipe } from "./recipe.js";

const FACE = [0, 0xffffffff, 0xff0000ff, 0x000000ff];
/** In a program with one picture: the resource section's body, and the picture's type byte. */
const [RESOURCES, PICTURE] = [28, 38];

const icon = (size: number): Uint8Array => bitmap(clock(size, FACE), { colorMode: "rgb565" });
const packed = (size: number): Uint8Array => packedImage(clock(size, FACE), exportPng(clock(size, FACE)));
const withPicture = (picture = icon(8)): Uint8Array => program([pictureResource("Icon", picture)]);

const fault = (name: string, code: string, why: string, make: () => Uint8Array): Recipe => ({
  path: `prg/findings/${name}.prg`,
  raises: `prg.${code}`,
  why,
  make,
});

export const recipes: Recipe[] = [
  {
    path: "prg/lighthouse.prg",
    why: "Named bitmaps, a packed PNG, a hollow entry, strings, a font, and a glance view that lists the pictures again.",
    make: () =>
      program([
        pictureResource("LauncherIcon", icon(30)),
        pictureResource("Background", bitmap(lighthouse(64, 48), { colorMode: "rgb565", compress: true })),
        pictureResource("Badge", bitmap({ ...lighthouse565(24, 18), alpha: vignette(24, 18) })),
        pictureResource("Dial", packed(24)),
        pictureResource("Unused"),
        { category: Category.fonts, name: "Digits", data: fromHex("02 00 00 F2 3B 00 00 00 1A") },
        textResource("AppName", "Phare à l'été"),
      ]),
  },
  {
    path: "prg/eight-colors.prg",
    why: "The second bitmap's map can only be read right because the first one gives the watch's palette away.",
    make: () =>
      program([
        pictureResource("Plain", bitmap(clock(24, FACE), { colorMode: "rgb111", bpp: 4 })),
        pictureResource(
          "Mapped",
          bitmap(clock(24, [0, 0x00ffffff, 0x0000ffff, 0xff00ffff]), { colorMode: "rgb111", bpp: 2 }),
        ),
      ]),
  },
  fault("head", "head", "The first tag is changed.", () => patched(withPicture(), 2, [0xd1])),
  fault("cut-in-bitmap", "truncated", "Ends inside the bitmap's rows.", () => withPicture().subarray(0, PICTURE + 50)),
  fault("unclosed", "truncated", "Lacks the eight closing zeros.", () => withPicture().subarray(0, -8)),
  fault("section-length", "section.broken-chain", "The empty code section claims 3 bytes.", () =>
    patched(withPicture(), 19, [3]),
  ),
  fault("table", "table.damaged", "The picture's entry leads outside the section.", () =>
    patched(withPicture(), PICTURE + icon(8).length + 8, [9]),
  ),
  fault("symbols", "symbols.damaged", "The name has lost its terminator.", () =>
    patched(withPicture(), withPicture().length - 9, [0x21]),
  ),
  fault("resource-type", "resource.unknown-type", "Type 9 is not known.", () =>
    program([{ category: Category.json, name: "Data", data: fromHex("09 01 02") }]),
  ),
  fault("unlisted", "picture.unlisted", "The resource section's tag is changed.", () =>
    patched(withPicture(), RESOURCES - 8, [0xf1]),
  ),
  fault("packed-crc", "packed.damaged", "The PNG's width is changed, so a checksum fails.", () =>
    withPicture(patched(packed(8), 41, [9])),
  ),
  fault("packed-jpeg", "packed.not-png", "The packed file starts like a JPEG.", () =>
    withPicture(packedImage(clock(8, FACE), fromHex("FF D8 FF E0 00 10 4A 46 49 46"))),
  ),
  fault("trailing-data", "trailing-data", "Text after the program.", () =>
    concatBytes([withPicture(), asciiBytes("slack")]),
  ),
];
