import { extname } from "node:path";
import type { Image } from "../../core/image.js";
import { toColors } from "../../core/rgba.js";
import { lossesOf } from "../../formats/encode/losses.js";
import { pngTarget, type Target, targets } from "../../formats/encode/target.js";

/** The formats that a file of this name may have. A `.png` is a plain PNG unless `--to` says otherwise. */
export function targetsOfName(path: string): Target[] {
  const extension = extname(path).toLowerCase();
  const named = targets.filter(({ extensions }) => extensions.includes(extension));
  return named.includes(pngTarget) ? [pngTarget] : named;
}

export function losesNothing(image: Image, { encoder }: Target): boolean {
  if (encoder.holds(image, {})) return true;
  return lossesOf(toColors(image, { keepHidden: true }), encoder.gamut(image, {})).length === 0;
}

/** Of the formats that share an extension: the picture's own; or the first; or, if that loses something, a deeper one. */
export function chooseTarget(image: Image, candidates: readonly Target[]): Target {
  const own = candidates.find(({ id }) => id === image.format);
  const first = candidates[0]!;
  if (own || candidates.length === 1) return own ?? first;
  const capacity = ({ encoder }: Target): number => encoder.gamut(image, {}).maxColors;
  const deeper = candidates.find((candidate) => capacity(candidate) > capacity(first));
  return deeper && !losesNothing(image, first) ? deeper : first;
}

/** The other formats with the same extension. */
export const sistersOf = (target: Target): Target[] =>
  targetsOfName(`file${target.extensions[0]}`).filter((other) => other !== target);
