import { encode } from "fast-png";
import { alphaOf, blueOf, greenOf, packColor, redOf } from "../../core/color.js";
import type { Image } from "../../core/image.js";
import { colorReader, colorsAsBytes } from "../../core/rgba.js";
import { Trust } from "../../core/trust.js";

export const THUMBNAIL_SIDE = 96;

/** The stripes over pixels that are not trusted; the HTML report's legend shows the same colours. */
export const DAMAGE_COLORS = { [Trust.doubtful]: 0xe0_1e_2b_ff, [Trust.missing]: 0x8a_3f_fc_ff } as const;
/** Stands for missing pixels, and edges the stripes so that they show on a red picture too. */
const PALE = 0xf0_ec_f8_ff;
const STRIPE_PERIOD = 8;
const STRIPE_WIDTH = 2;

/** The source pixels of a thumbnail's cell along one axis. */
const edge = (cell: number, cells: number, size: number): number => Math.floor((cell * size) / cells);

/** Drops low bits, which halves the PNG of a scaled picture. */
const coarse = (value: number): number => (value & 0xf8) | (value >> 5);

/** Each cell is the mean of two neighbouring rows, which is enough to blend dithering. */
function scaleRow(image: Image, readColors: ReturnType<typeof colorReader>, top: number, cells: Uint32Array): void {
  const rows = Math.min(2, image.height - top);
  const colors = new Uint32Array(image.width * rows);
  readColors(colors, top * image.width);
  for (let cell = 0; cell < cells.length; cell++) {
    let [red, green, blue, alpha, count] = [0, 0, 0, 0, 0];
    const end = edge(cell + 1, cells.length, image.width);
    for (let row = 0; row < rows; row++) {
      for (let x = edge(cell, cells.length, image.width); x < end; x++, count++) {
        const color = colors[row * image.width + x]!;
        const weight = alphaOf(color);
        red += redOf(color) * weight;
        green += greenOf(color) * weight;
        blue += blueOf(color) * weight;
        alpha += weight;
      }
    }
    cells[cell] = packColor(coarse(red / alpha), coarse(green / alpha), coarse(blue / alpha), coarse(alpha / count));
  }
}

/** A cell takes the worst trust of all its pixels, so that no damage is scaled away. */
function markDamage(image: Image, trust: Uint8Array, cells: Uint32Array, width: number, height: number): void {
  const worst = new Uint8Array(cells.length);
  for (let y = 0, pixel = 0; y < image.height; y++) {
    const row = edge(y, image.height, height) * width;
    for (let x = 0; x < image.width; x++, pixel++) {
      if (trust[pixel] === Trust.trusted) continue;
      const cell = row + edge(x, image.width, width);
      worst[cell] = Math.max(worst[cell]!, trust[pixel]!);
    }
  }
  worst.forEach((level, cell) => {
    if (level !== Trust.doubtful && level !== Trust.missing) return;
    const isRim = !worst[cell - width] && cell >= width;
    const phase = ((cell % width) + Math.floor(cell / width)) % STRIPE_PERIOD;
    if (isRim || phase < STRIPE_WIDTH) cells[cell] = DAMAGE_COLORS[level];
    else if (level === Trust.missing || phase === STRIPE_WIDTH) cells[cell] = PALE;
  });
}

/** A small PNG, in base64, with stripes over the pixels that are doubtful or missing. */
export function thumbnailOf(image: Image): string {
  const scale = Math.min(1, THUMBNAIL_SIDE / Math.max(image.width, image.height));
  const width = Math.max(1, Math.round(image.width * scale));
  const height = Math.max(1, Math.round(image.height * scale));
  const cells = new Uint32Array(width * height);
  const readColors = colorReader(image);
  if (scale === 1) readColors(cells, 0);
  for (let y = 0; scale < 1 && y < height; y++) {
    scaleRow(image, readColors, edge(y, height, image.height), cells.subarray(y * width, (y + 1) * width));
  }
  if (image.trust) markDamage(image, image.trust, cells, width, height);
  return Buffer.from(encode({ width, height, data: colorsAsBytes(cells), channels: 4 })).toString("base64");
}
