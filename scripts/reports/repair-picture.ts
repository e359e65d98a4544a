// docs/images/repair.png: a damaged PKM as a decoder shows it, as kt-repair brings it back, and the repair's mask.
import { mkdirSync, writeFileSync } from "node:fs";
import { lighthouse } from "../../corpus/recipes/pictures.js";
import { spliced } from "../../corpus/recipes/recipe.js";
import { MASK_COLORS } from "../../src/cli/repair/pictures.js";
import { toColors } from "../../src/core/rgba.js";
import { encode } from "../../src/formats/encode/encode.js";
import { exportPng } from "../../src/formats/png-image/export.js";
import { decode } from "../../src/formats/read.js";
import { repair } from "../../src/recover/repair/index.js";

const [WIDTH, HEIGHT, MARGIN] = [320, 240, 8];
const SECTOR = 512;
const PATH = "docs/images/repair.png";

const healthy = encode(lighthouse(WIDTH, HEIGHT), "pkm");
const at = (share: number): number => Math.round(healthy.length * share);
const damaged = spliced(healthy, at(0.5), SECTOR);

const { image, mask } = repair(damaged).images[0]!;
const panels = [
  toColors(decode(damaged).images[0]!),
  toColors(image),
  Uint32Array.from(mask, (origin) => MASK_COLORS[origin]!),
];

const width = panels.length * (WIDTH + MARGIN) - MARGIN;
const pixels = new Uint32Array(width * HEIGHT);
panels.forEach((colors, index) => {
  for (let y = 0; y < HEIGHT; y++)
    pixels.set(colors.subarray(y * WIDTH, (y + 1) * WIDTH), y * width + index * (WIDTH + MARGIN));
});
mkdirSync("docs/images", { recursive: true });
writeFileSync(PATH, exportPng({ width, height: HEIGHT, pixels, model: "rgba8888" }, { metadata: false }));
console.log(`wrote ${PATH}`);
