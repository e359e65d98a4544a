import { packColor } from "../../core/color.js";
import type { Image } from "../../core/image.js";
import { paletteFromColors } from "../../core/palette.js";
import { Trust } from "../../core/trust.js";
import { ColorType, type PngHeader } from "./header.js";
import { type PassData, samplesOf } from "./passes.js";

/** The data of the PLTE and tRNS chunks. */
export interface ColorChunks {
  palette?: Uint8Array;
  transparency?: Uint8Array;
}

type Samples = Uint8Array | Uint16Array;

/** The samples of the one transparent colour, for a picture without palette or alpha. */
function colorKey({ channels }: PngHeader, transparency?: Uint8Array): number[] | undefined {
  if (channels % 2 === 0 || transparency?.length !== channels * 2) return undefined;
  return Array.from({ length: channels }, (_, at) => (transparency[at * 2]! << 8) | transparency[at * 2 + 1]!);
}

/** Grey of up to 8 bits counts as indexed, so that a grey level stays the pixel's value. */
function paletteOf(header: PngHeader, { palette, transparency }: ColorChunks): Uint8Array | undefined {
  if (header.colorType === ColorType.indexed && palette) {
    const entry = (_: unknown, index: number): number =>
      packColor(palette[index * 3]!, palette[index * 3 + 1]!, palette[index * 3 + 2]!, transparency?.[index]);
    return paletteFromColors(Array.from({ length: Math.min(256, Math.floor(palette.length / 3)) }, entry));
  }
  if (header.channels > 1 || header.depth > 8) return undefined;
  const levels = 1 << header.depth;
  const key = colorKey(header, transparency)?.[0];
  const greys = Array.from({ length: levels }, (_, level) => (level * 255) / (levels - 1));
  return paletteFromColors(greys.map((grey, level) => packColor(grey, grey, grey, level === key ? 0 : 255)));
}

function colorSampler(header: PngHeader, key: readonly number[] | undefined): (samples: Samples, at: number) => number {
  const { channels, depth } = header;
  const [green, blue] = channels < 3 ? [0, 0] : [1, 2];
  const narrow = (sample: number): number => (depth === 16 ? Math.round(sample / 257) : sample);
  return (samples, at) => {
    const keyed = key?.every((sample, channel) => sample === samples[at + channel]);
    const alpha = channels % 2 === 0 ? narrow(samples[at + channels - 1]!) : keyed ? 0 : 255;
    return packColor(narrow(samples[at]!), narrow(samples[at + green]!), narrow(samples[at + blue]!), alpha);
  };
}

export interface Painted {
  image: Image;
  /** Some 16-bit sample has no 8-bit equal. */
  narrowed: boolean;
}

/** Puts the passes together, as the top `height` rows of the picture. Pixels that no pass reaches are missing. */
export function paint(header: PngHeader, height: number, parts: readonly PassData[], chunks: ColorChunks): Painted {
  const { width, channels } = header;
  const palette = paletteOf(header, chunks);
  const pixels = palette ? new Uint8Array(width * height) : new Uint32Array(width * height);
  const trust = new Uint8Array(pixels.length).fill(Trust.missing);
  const colorAt = palette ? undefined : colorSampler(header, colorKey(header, chunks.transparency));
  let narrowed = false;
  for (const part of parts) {
    const { pass } = part;
    const samples = samplesOf(header, part);
    narrowed ||= header.depth === 16 && samples.some((sample) => sample % 257 !== 0);
    for (let row = 0, y = pass.top, at = 0; row < part.rows && y < height; row++, y += pass.stepY) {
      for (let x = pass.left; x < width; x += pass.stepX, at += channels) {
        pixels[y * width + x] = colorAt ? colorAt(samples, at) : samples[at]!;
        trust[y * width + x] = Trust.trusted;
      }
    }
  }
  const image: Image = { width, height, pixels, model: palette ? "indexed" : "rgba8888" };
  if (palette) image.palette = palette;
  if (trust.includes(Trust.missing)) image.trust = trust;
  return { image, narrowed };
}
