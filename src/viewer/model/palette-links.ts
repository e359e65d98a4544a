import { colorName } from "../../core/color.js";
import type { DecodedImage, Image } from "../../core/image.js";
import { type Node, overlaps } from "../../core/node.js";
import { paletteColors } from "../../core/palette.js";
import { Trust } from "../../core/trust.js";
import type { FieldIndex } from "./field-index.js";

export interface Swatch {
  value: number;
  color: number;
  count: number;
}

const colorsOf = ({ model, palette }: Image): Uint32Array =>
  model === "indexed" && palette ? paletteColors(palette) : new Uint32Array(0);

/** Each palette entry with the number of pixels that use it; none for a picture of direct colours. */
export function swatchesOf(image: Image): Swatch[] {
  const colors = colorsOf(image);
  const counts = new Uint32Array(colors.length);
  for (let pixel = 0; colors.length > 0 && pixel < image.pixels.length; pixel++) {
    const value = presentValue(image, pixel);
    if (value !== undefined && value < counts.length) counts[value]!++;
  }
  return Array.from(colors, (color, value) => ({ value, color, count: counts[value]! }));
}

/** A pixel that the file lacks holds the value 0, but uses no colour. */
export const presentValue = ({ pixels, trust }: Image, pixel: number): number | undefined =>
  trust?.[pixel] === Trust.missing ? undefined : pixels[pixel];

/** In every format, a palette entry is a list item that is labelled with the colour of its index. */
function isEntry({ name, value, meaning }: Node, colors: Uint32Array): boolean {
  const color = colors[Number(name)];
  return color !== undefined && [value, meaning].includes(colorName(color));
}

/** The palette index that a field, or a field around it, defines. */
export function paletteValueOf(fields: FieldIndex, node: Node, image: Image): number | undefined {
  const colors = colorsOf(image);
  const entry = fields.pathTo(node).findLast((step) => isEntry(step, colors));
  return entry && Number(entry.name);
}

/** The field that defines a palette index, where the file has one. */
export function paletteEntryOf(fields: FieldIndex, value: number, image: DecodedImage): Node | undefined {
  const colors = colorsOf(image);
  const name = String(value);
  const search = (node: Node): Node | undefined => {
    if (node.name === name && isEntry(node, colors) && overlaps(node, image)) return node;
    for (const child of node.children ?? []) {
      const found = search(child);
      if (found) return found;
    }
    return undefined;
  };
  return search(fields.root);
}
