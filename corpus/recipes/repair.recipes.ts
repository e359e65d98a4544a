import type { FormatId } from "../../src/core/format.js";
import type { Image } from "../../src/core/image.js";
import { encode } from "../../src/formats/encode/encode.js";
import { lighthouse, lighthouse565, vignette } from "./pictures.js";
import { patched, type Recipe, spliced } from "./recipe.js";

const SECTOR = 512;

const scene = (format: FormatId, image: Image = lighthouse(192, 144)): Uint8Array => encode(image, format);

const healthy = (name: string, make: () => Uint8Array): Recipe => ({
  path: `repair/${name}`,
  why: "A picture with enough stream for the recovery benchmark, and the original of the damaged ones.",
  make,
});

export const recipes: Recipe[] = [
  healthy("scene.pkm", () => scene("pkm")),
  healthy("scene8.pms", () => scene("pms8", lighthouse(320, 240))),
  healthy("scene16.pms", () => scene("pms16", { ...lighthouse565(128, 96), alpha: vignette(128, 96) })),
  {
    path: "repair/damaged/lost-sector.pkm",
    why: "512 bytes are gone from the middle, so other decoders shift all that follows.",
    raises: "pkm.stream.truncated",
    make: () => spliced(scene("pkm"), 17 * SECTOR, SECTOR),
  },
  {
    path: "repair/damaged/lost-byte.pms",
    why: "One lost byte garbles the rest of the colours, and moves the alpha plane.",
    raises: "pms.stream.row-overrun",
    make: () => spliced(scene("pms16", { ...lighthouse565(128, 96), alpha: vignette(128, 96) }), 3000, 1),
  },
  {
    path: "repair/damaged/blank-start.pkm",
    why: "The first sector is blank: signature, markers, size and the colours in use are gone.",
    raises: "file.unrecognized",
    make: () => patched(scene("pkm"), 0, new Uint8Array(SECTOR)),
  },
];
