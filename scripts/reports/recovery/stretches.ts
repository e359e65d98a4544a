import { patched } from "../../../corpus/recipes/recipe.js";
import type { Random } from "../../../fuzz/random.js";
import { fromHex } from "../../../src/core/bytes.js";
import { toColors } from "../../../src/core/rgba.js";
import {
  alphaStart,
  bodySize,
  hasAlphaMap,
  type Layout,
  positionOf,
  rowsStart,
} from "../../../src/formats/garmin/layout.js";
import { expandLzw } from "../../../src/formats/garmin/lzw/expand.js";
import type { GarminMeta } from "../../../src/formats/garmin/meta.js";
import { Origin, repair } from "../../../src/recover/repair/index.js";
import type { Sample } from "./samples.js";

/** The LZW codes from one dictionary reset to the next: their bits, and the bytes of the body that they make. */
interface Stretch {
  firstBit: number;
  endBit: number;
  from: number;
  to: number;
}

export interface StretchTrial {
  offset: number;
  value: number;
  holdsMap: boolean;
  /** Wrong pixels: all, those outside the changed byte's stretch, and those of them that the mask calls decoded. */
  wrong: number;
  outside: number;
  falselyDecoded: number;
  isCalledAmbiguous: boolean;
}

function stretchesOf(sample: Sample): Stretch[] {
  const { bytes, image } = sample;
  const lzw = (image.meta as GarminMeta).lzw!;
  const { offset, length } = image.streams[0]!;
  const stretches: Stretch[] = [];
  const book = { maxWidth: lzw.maxWidth, byteMap: fromHex(lzw.byteMap) };
  expandLzw(bytes.subarray(offset, offset + length), book, {
    total: bodySize(layoutOf(sample)),
    sink(bit, width, index, _code, first, count) {
      if (index === 0) stretches.push({ firstBit: bit, endBit: bit, from: first, to: first });
      Object.assign(stretches.at(-1)!, { endBit: bit + width, to: first + count });
    },
  });
  stretches.at(-1)!.endBit = length * 8;
  return stretches;
}

function layoutOf({ image }: Sample): Layout {
  const { bpp, stride, flags, map } = image.meta as GarminMeta;
  return { width: image.width, height: image.height, bpp, stride, flags, mapEntries: map.length };
}

/** Repairs the sample with one byte of its codes changed. A byte that lies across a reset belongs to both stretches. */
export function changeLzwByte(sample: Sample, offset: number, value: number): StretchTrial {
  const { bytes, image, colors } = sample;
  const layout = layoutOf(sample);
  const at = offset - image.streams[0]!.offset;
  const hit = stretchesOf(sample).filter(({ firstBit, endBit }) => firstBit < (at + 1) * 8 && at * 8 < endBit);
  const [from, to] = [hit[0]!.from, hit.at(-1)!.to];
  const isHit = (position: number, size = 1): boolean => position + size > from && position < to;
  const isOwn = (pixel: number): boolean =>
    isHit(positionOf(layout, pixel), Math.ceil(layout.bpp / 8)) ||
    (hasAlphaMap(layout) && isHit(alphaStart(layout) + pixel));

  const { images, actions } = repair(patched(bytes, offset, [value]));
  const found = images[0]?.image.width === image.width ? toColors(images[0].image) : [];
  const wrong = [...colors.keys()].filter((pixel) => found[pixel] !== colors[pixel]);
  const outside = wrong.filter((pixel) => !isOwn(pixel));
  return {
    offset,
    value,
    holdsMap: from < rowsStart(layout),
    wrong: wrong.length,
    outside: outside.length,
    falselyDecoded: outside.filter((pixel) => images[0]?.mask[pixel] === Origin.decoded).length,
    isCalledAmbiguous: actions.some(({ code }) => code === "reading.ambiguous"),
  };
}

/** Changes one byte at a time, at random. A stream without a reset gets no trials. */
export function changeLzwBytes(sample: Sample, trials: number, random: Random): StretchTrial[] {
  const stream = sample.image.streams[0]!;
  return Array.from({ length: stretchesOf(sample).length > 1 ? trials : 0 }, () => {
    const offset = stream.offset + random.below(stream.length);
    return changeLzwByte(sample, offset, sample.bytes[offset]! ^ random.between(1, 255));
  });
}
