import type { Image } from "../../core/image.js";
import { paletteFromColors } from "../../core/palette.js";
import { Trust } from "../../core/trust.js";
import { BitSet } from "./bit-set.js";
import { Doubt, type PositionList, type Size } from "./position-list.js";

const MOST_INDEXED = 256;

export interface Painting {
  image: Image;
  /** The pixels that some position names. */
  listed: BitSet;
  unlisted: number;
  /** How many positions named a pixel that was listed already. */
  repeats: number;
}

function paintValues(
  list: PositionList,
  { width, height }: Size,
  pixels: Image["pixels"],
  indexed: boolean,
  listed: BitSet,
) {
  const { xs, ys, colors } = list;
  let [painted, repeats] = [0, 0];
  for (let entry = 0, at = 0; entry < list.entries; entry++) {
    const value = indexed ? entry : colors[entry]!;
    for (const end = list.endOf(entry); at < end; at++) {
      if (xs[at]! >= width || ys[at]! >= height) continue;
      const pixel = ys[at]! * width + xs[at]!;
      pixels[pixel] = value;
      if (listed.add(pixel)) painted++;
      else repeats++;
    }
  }
  return { unlisted: width * height - painted, repeats };
}

/** Indexed by entry when the entries, and a last one for unlisted pixels, fit a byte. Positions outside are skipped. */
export function paint(list: PositionList, size: Size, indexed = list.entries <= MOST_INDEXED): Painting {
  const { width, height } = size;
  const area = width * height;
  const listed = new BitSet(area);
  const pixels = indexed ? new Uint8Array(area).fill(list.entries) : new Uint32Array(area);
  const counts = paintValues(list, size, pixels, indexed, listed);
  if (!indexed) return { image: { width, height, pixels, model: "rgba8888" }, listed, ...counts };
  const colors = [...list.colors.subarray(0, list.entries), ...(counts.unlisted > 0 ? [0] : [])];
  if (colors.length > MOST_INDEXED) return paint(list, size, false);
  return { image: { width, height, pixels, model: "indexed", palette: paletteFromColors(colors) }, listed, ...counts };
}

/** `unlisted` is the trust of pixels that no position names: missing when the map may have lost some. */
export function trustOf(list: PositionList, { width, height }: Size, unlisted: number): Uint8Array {
  const { xs, ys } = list;
  const trust = new Uint8Array(width * height).fill(unlisted);
  const listed = new BitSet(trust.length);
  for (let entry = 0, at = 0; entry < list.entries; entry++) {
    const doubt = list.doubts[entry]!;
    const level = doubt & Doubt.colorLost ? Trust.missing : doubt === Doubt.none ? Trust.trusted : Trust.doubtful;
    for (const end = list.endOf(entry); at < end; at++) {
      if (xs[at]! >= width || ys[at]! >= height) continue;
      const pixel = ys[at]! * width + xs[at]!;
      trust[pixel] = listed.add(pixel) ? level : Math.max(level, Trust.doubtful);
    }
  }
  return trust;
}
