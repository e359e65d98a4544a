import { alphaOf, blueOf, greenOf, redOf } from "../../core/color.js";
import type { Image } from "../../core/image.js";
import { colorReader } from "../../core/rgba.js";
import { Trust } from "../../core/trust.js";
import type { Screen } from "./inspection.js";

const MOST_PIXEL_ROWS = 96;
const SAMPLES_A_SIDE = 4;
const SHADES = " .:-=+*#%@";
const MISSING: Rgb = [255, 0, 255];

type Rgb = readonly [number, number, number];

/** The mean colour of the pixels under a dot of the preview, over a chequerboard; undefined where they are missing. */
function dotSampler(image: Image, scale: number): (column: number, row: number) => Rgb | undefined {
  const readColors = colorReader(image);
  const color = new Uint32Array(1);
  const samples = Math.min(SAMPLES_A_SIDE, Math.ceil(scale));
  const position = (dot: number, sample: number, size: number): number =>
    Math.min(size - 1, Math.floor((dot + sample / samples) * scale));
  return (column, row) => {
    const backdrop = ((column >> 1) + (row >> 1)) % 2 ? 24 : 0;
    const sums: [number, number, number] = [0, 0, 0];
    for (let sample = 0; sample < samples * samples; sample++) {
      const pixel =
        position(row, Math.floor(sample / samples), image.height) * image.width +
        position(column, sample % samples, image.width);
      if (image.trust?.[pixel] === Trust.missing) return undefined;
      readColors(color, pixel);
      const opacity = alphaOf(color[0]!) / 255;
      [redOf, greenOf, blueOf].forEach((channel, index) => {
        sums[index]! += (channel(color[0]!) * opacity + backdrop * (1 - opacity)) / (samples * samples);
      });
    }
    return sums;
  };
}

function colorCell(top: Rgb | undefined, bottom: Rgb | undefined, hasBottom: boolean): string {
  const code = (dot: Rgb = MISSING): string => dot.map(Math.round).join(";");
  return `\x1b[38;2;${code(top)}m\x1b[${hasBottom ? `48;2;${code(bottom)}` : 49}m▀`;
}

function shadeCell(top: Rgb | undefined, bottom: Rgb | undefined): string {
  if (!top || !bottom) return "?";
  const brightness = ([red, green, blue]: Rgb): number => 0.299 * red + 0.587 * green + 0.114 * blue;
  return SHADES[Math.floor(((brightness(top) + brightness(bottom)) / 512) * SHADES.length)]!;
}

/** Two dots a character: half blocks in colour, shades without. Missing pixels are magenta, or `?`. */
export function* previewLines(image: Image, { colors, columns }: Screen): Generator<string> {
  const scale = Math.max(1, image.width / columns, image.height / MOST_PIXEL_ROWS);
  const [width, height] = [Math.max(1, Math.round(image.width / scale)), Math.max(1, Math.round(image.height / scale))];
  const dotAt = dotSampler(image, scale);
  for (let row = 0; row < height; row += 2) {
    const cells = Array.from({ length: width }, (_, column) => {
      const [top, bottom] = [dotAt(column, row), dotAt(column, row + 1)];
      return colors.isColorSupported ? colorCell(top, bottom, row + 1 < height) : shadeCell(top, bottom);
    });
    yield cells.join("") + (colors.isColorSupported ? "\x1b[0m" : "");
  }
}
