import { colorName, packColor } from "./color.js";
import type { Node } from "./node.js";

export function paletteColors(palette: Uint8Array): Uint32Array {
  const colors = new Uint32Array(palette.length >> 2);
  for (let index = 0, at = 0; index < colors.length; index++, at += 4) {
    colors[index] = packColor(palette[at]!, palette[at + 1]!, palette[at + 2]!, palette[at + 3]!);
  }
  return colors;
}

export function paletteFromColors(colors: ArrayLike<number>): Uint8Array {
  const palette = new Uint8Array(colors.length * 4);
  const view = new DataView(palette.buffer);
  for (let index = 0; index < colors.length; index++) view.setUint32(index * 4, colors[index]!);
  return palette;
}

/** An opaque palette from 256 R, G, B triples, with each component looked up in `scale` if there is one. */
export function paletteFromRgb(rgb: Uint8Array, scale?: Uint8Array): Uint8Array {
  const palette = new Uint8Array(1024).fill(255);
  for (let from = 0, to = 0; from < 768; from += 3, to += 4) {
    palette[to] = scale ? scale[rgb[from]!]! : rgb[from]!;
    palette[to + 1] = scale ? scale[rgb[from + 1]!]! : rgb[from + 1]!;
    palette[to + 2] = scale ? scale[rgb[from + 2]!]! : rgb[from + 2]!;
  }
  return palette;
}

/** 256 R, G, B triples; entries that the palette lacks are black. */
export function paletteToRgb(palette: Uint8Array): Uint8Array {
  const rgb = new Uint8Array(768);
  for (let from = 0, to = 0; from < palette.length && to < 768; from += 4, to += 3) {
    rgb[to] = palette[from]!;
    rgb[to + 1] = palette[from + 1]!;
    rgb[to + 2] = palette[from + 2]!;
  }
  return rgb;
}

/** Gives each item of a list of palette entries the colour that it stands for. */
export function labelColors(entries: Node | undefined, palette: Uint8Array): void {
  if (!entries?.children) return;
  const colors = paletteColors(palette);
  entries.children.forEach((entry, index) => {
    if (index < colors.length) entry[entry.value === undefined ? "value" : "meaning"] = colorName(colors[index]!);
  });
}
