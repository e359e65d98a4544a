import { alphaOf, packColor } from "../../core/color.js";
import type { ColorMap } from "./nearest.js";

const CHANNELS = 3;

const componentOf = (color: number, channel: number): number => (color >>> (24 - 8 * channel)) & 0xff;

/**
 * Floyd-Steinberg error diffusion, on colour but not alpha. image-q diffuses only towards a listed palette, which a
 * target such as RGB565 does not have.
 */
export function dither(pixels: Uint32Array, width: number, nearest: ColorMap): Uint32Array {
  const result = new Uint32Array(pixels.length);
  const wanted = new Uint8ClampedArray(CHANNELS);
  // A spare column on each side takes what falls off the edge.
  let errors = new Float32Array((width + 2) * CHANNELS);
  let below = new Float32Array(errors.length);
  for (let start = 0; start < pixels.length; start += width) {
    for (let x = 0, at = CHANNELS; x < width; x++, at += CHANNELS) {
      const color = pixels[start + x]!;
      for (let channel = 0; channel < CHANNELS; channel++) {
        wanted[channel] = componentOf(color, channel) + errors[at + channel]!;
      }
      const stored = nearest(packColor(wanted[0]!, wanted[1]!, wanted[2]!, alphaOf(color)));
      result[start + x] = stored;
      for (let channel = 0; channel < CHANNELS && alphaOf(stored) !== 0; channel++) {
        const sixteenth = (wanted[channel]! - componentOf(stored, channel)) / 16;
        errors[at + channel + CHANNELS]! += sixteenth * 7;
        below[at + channel - CHANNELS]! += sixteenth * 3;
        below[at + channel]! += sixteenth * 5;
        below[at + channel + CHANNELS]! += sixteenth;
      }
    }
    [errors, below] = [below, errors.fill(0)];
  }
  return result;
}
