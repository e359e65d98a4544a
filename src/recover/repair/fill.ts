import { colorName } from "../../core/color.js";
import type { Image } from "../../core/image.js";
import { plural } from "../../core/wording.js";
import { commonActions } from "./actions.js";
import { inpaint } from "./inpaint.js";
import { colorDistance, colorsOfValues } from "./likeness.js";
import { countOrigins, Origin } from "./mask.js";
import type { RepairJob } from "./repairer.js";

/** The pixel value whose colour is nearest, and that colour. */
function nearestValue(image: Image, color: number): { value: number; color: number } {
  if (image.model === "rgba8888") return { value: color, color };
  const all = colorsOfValues(image);
  const colors = image.palette && image.model === "indexed" ? all.subarray(0, image.palette.length >> 2) : all;
  let value = 0;
  for (let other = 1; other < colors.length; other++) {
    if (colorDistance(colors[other]!, color) < colorDistance(colors[value]!, color)) value = other;
  }
  return { value, color: colors[value] ?? 0 };
}

function paint(plane: Image["pixels"] | undefined, mask: Uint8Array, value: number): void {
  for (let pixel = 0; plane && pixel < mask.length; pixel++) if (mask[pixel] === Origin.filled) plane[pixel] = value;
}

/** Paints the filled pixels in one colour, and says in a few words what they became. */
function paintFilled(image: Image, mask: Uint8Array, fill: "transparent" | { color: number }): string {
  const nearest = nearestValue(image, fill === "transparent" ? 0 : fill.color);
  paint(image.pixels, mask, nearest.value);
  paint(image.alpha, mask, fill === "transparent" ? 0 : fill.color & 0xff);
  if (fill !== "transparent") return `painted ${colorName(nearest.color)}`;
  if (image.alpha || (nearest.color & 0xff) === 0) return "made transparent";
  return `made transparent, which only a PNG output keeps; this format shows ${colorName(nearest.color)}`;
}

/**
 * Gives the pixels that `mask` calls filled their values, in place, as the user chose, and records the action.
 * `isEstimated` says that they already are like their neighbours.
 */
export function fillPixels(
  image: Image,
  mask: Uint8Array,
  job: Pick<RepairJob, "fill" | "act">,
  { isEstimated = false } = {},
): void {
  const { filled } = countOrigins(mask);
  if (filled === 0) return;
  if (job.fill === "neighbours" && !isEstimated) {
    inpaint(image.pixels, image.width, mask);
    if (image.alpha) inpaint(image.alpha, image.width, mask);
  }
  const how = job.fill === "neighbours" ? "estimated from the neighbours" : paintFilled(image, mask, job.fill);
  job.act(commonActions.filled, `${plural(filled, "pixel")} that the data no longer gives: ${how}`);
}
