import { alphaOf, colorName } from "../../core/color.js";
import type { Gamut } from "../../core/encoder.js";
import { UsageError } from "../../core/errors.js";
import { grouped, plural } from "../../core/wording.js";
import { distinctColors, histogramOf } from "../colors/distinct.js";
import { visible } from "../colors/pixel-form.js";

type Change = "alpha dropped" | "alpha rounded" | "colour rounded";

function changesOf(color: number, stored: number): Change[] {
  const changes: Change[] = [];
  if (alphaOf(color) !== alphaOf(stored)) changes.push(alphaOf(stored) === 255 ? "alpha dropped" : "alpha rounded");
  if (color >>> 8 !== stored >>> 8 && alphaOf(color) !== 0 && alphaOf(stored) !== 0) changes.push("colour rounded");
  return changes;
}

/** What a target would lose of these pixels, each as a clause. A colour under alpha 0 is not seen, so it is no loss. */
export function lossesOf(pixels: Uint32Array, gamut: Gamut): string[] {
  const { colors, counts } = histogramOf(pixels);
  const stored = colors.map((color) => gamut.nearest(color));
  const tallies = new Map<Change, { pixels: number; commonest: number }>();
  colors.forEach((color, at) => {
    for (const change of changesOf(color, stored[at]!)) {
      const { pixels = 0, commonest = at } = tallies.get(change) ?? {};
      tallies.set(change, {
        pixels: pixels + counts[at]!,
        commonest: counts[at]! > counts[commonest]! ? at : commonest,
      });
    }
  });
  const clauses: Record<Change, string> = {
    "alpha dropped": "alpha is dropped",
    "alpha rounded": "alpha is rounded",
    "colour rounded": `colours are rounded to ${gamut.precision}`,
  };
  const losses = [...tallies].map(([change, { pixels, commonest }]) => {
    const example = `${colorName(colors[commonest]!)} becomes ${colorName(stored[commonest]!)}`;
    const reason = change === "alpha dropped" && gamut.alphaObstacle ? `, because ${gamut.alphaObstacle}` : "";
    return `${clauses[change]} in ${plural(pixels, "pixel")} (${example})${reason}`;
  });
  if (distinctColors(stored.map(visible)).length > gamut.maxColors) {
    const count = distinctColors(colors.map(visible)).length;
    losses.unshift(`${grouped(count)} colours are reduced to ${grouped(gamut.maxColors)}`);
  }
  return losses;
}

/** The refusal of a conversion that would lose something. */
export class LossRefusal extends UsageError {
  constructor(target: string, losses: readonly string[]) {
    super(`writing ${target} would lose detail: ${losses.join("; ")}. --lossy accepts this`);
  }
}
