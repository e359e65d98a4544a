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

function stretchesOf({ bytes, image }: Sample, layout: Layout, lzw: NonNullable<GarminMeta["lzw"]>): Stretch[] {
  const { offset, length } = image.streams[0]!;
  const stretches: Stretch[] = [];
  const book = { maxWidth: lzw.maxWidth, byteMap: fromHex(lzw.byteMap) };
  expandLzw(bytes.subarray(offset, offset + length), book, {
    total: bodySize(layout),
    sink(bit, width, index, _code, first, count) {
      if (index === 0) stretches.push({ firstBit: bit, endBit: bit, from: first, to: first });
      Object.assign(stretches.at(-1)!, { endBit: bit + width, to: first + count });
    },
  });
  stretches.at(-1)!.endBit = length * 8;
  return stretches;
}

/** Changes one byte of the codes at a time. A byte that lies across a reset belongs to both stretches. */
export function changeLzwBytes(sample: Sample, trials: number, random: Random): StretchTrial[] {
  const { bytes, image, colors } = sample;
  const { bpp, stride, flags, map, lzw } = image.meta as GarminMeta;
  const layout = { width: image.width, height: image.height, bpp, stride, flags, mapEntries: map.length };
  const stretches = stretchesOf(sample, layout, lzw!);
  const stream = image.streams[0]!;
  return Array.from({ length: stretches.length > 1 ? trials : 0 }, () => {
    const at = random.below(stream.length);
    const hit = stretches.filter(({ firstBit, endBit }) => firstBit < (at + 1) * 8 && at * 8 < endBit);
    const [from, to] = [hit[0]!.from, hit.at(-1)!.to];
    const isHit = (position: number, size = 1): boolean => position + size > from && position < to;
    const isOwn = (pixel: number): boolean =>
      isHit(positionOf(layout, pixel), Math.ceil(bpp / 8)) ||
      (hasAlphaMap(layout) && isHit(alphaStart(layout) + pixel));

    const offset = stream.offset + at;
    const value = bytes[offset]! ^ random.between(1, 255);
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
  });
}
