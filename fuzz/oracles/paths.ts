import type { DecodedImage } from "../../src/core/image.js";
import { sameBytes } from "./compare.js";
import { type Oracle, Violation } from "./oracle.js";

const PLANES = ["pixels", "alpha", "palette", "trust"] as const;
const FACTS = ["width", "height", "offset", "length", "model", "name", "trustedPixels", "streams", "meta"] as const;

/** For plain JSON data. Several times faster than `isDeepStrictEqual`. */
export function sameData(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, at) => sameData(item, b[at]));
  const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const key in left) if (!sameData(left[key], right[key])) return false;
  for (const key in right) if (left[key] === undefined && right[key] !== undefined) return false;
  return true;
}

function compareImages(fast: DecodedImage, traced: DecodedImage): void {
  const differing =
    PLANES.find((plane) => !sameBytes(fast[plane], traced[plane])) ??
    FACTS.find((fact) => !sameData(fast[fact], traced[fact]));
  if (differing) throw new Violation(`the two paths differ in a picture's ${differing}`);
}

export const pathsOracle: Oracle = {
  name: "paths",
  every: 1,
  check({ decoded, traced }) {
    for (const fact of ["format", "verdict", "findings", "entries"] as const) {
      if (sameData(decoded[fact], traced[fact])) continue;
      const shown = (value: unknown): string => JSON.stringify(value).slice(0, 300);
      throw new Violation(`the two paths differ in the ${fact}`, `${shown(decoded[fact])} and ${shown(traced[fact])}`);
    }
    if (decoded.images.length !== traced.images.length)
      throw new Violation("the two paths differ in the number of pictures");
    for (const [index, image] of decoded.images.entries()) compareImages(image, traced.images[index]!);
  },
};
