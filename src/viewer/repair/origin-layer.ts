import type { RepairedImage } from "../../recover/repair/index.js";
import { hatched, type Layer, plainLayer } from "../picture/overlays.js";
import { PATTERNS } from "../picture/shading.js";

/** In the order of `Origin`. Moved pixels are real data, so their mark is the lighter one. */
const ORIGIN_SHADES = [
  { ...hatched("moved", 0x7cc4ffff, PATTERNS.sparse), cover: 0 },
  hatched("filled", 0xff4fd8ff, PATTERNS.falling),
];

/** A repaired picture with its guessed pixels marked. */
export const originLayer = ({ image, mask }: RepairedImage): Layer => ({
  ...plainLayer(image),
  classes: mask,
  shades: ORIGIN_SHADES,
});
