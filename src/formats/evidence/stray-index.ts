import { paletteColors } from "../../core/palette.js";
import { plural } from "../../core/wording.js";
import type { Clue } from "./clue.js";
import { evidenceFindings } from "./findings.js";
import type { Subject } from "./subject.js";

const SHORTEST_TAIL = 16;
/** Programs often draw with the last index whatever its colour. */
const LAST_INDEX = 255;
/** More than one pixel in this many is a colour of the picture. */
const RARE = 200;

/** The first index past the colours that were set: a writer fills the rest of its palette with one value. */
function firstSpareIndex(palette: Uint8Array): number | undefined {
  const colors = paletteColors(palette);
  const lastSet = colors.findLastIndex((color) => color !== colors.at(-1));
  // The filler's first entry may be a colour that happens to equal it.
  return lastSet > 0 && colors.length - lastSet > SHORTEST_TAIL ? lastSet + 2 : undefined;
}

/** A few pixels, all of one index, that point into the spare part of the palette. */
export function strayIndex(subject: Subject): Clue[] {
  const { pixels, palette, trust } = subject.image;
  const spare = palette && !trust ? firstSpareIndex(palette) : undefined;
  if (spare === undefined) return [];
  let first = -1;
  let count = 0;
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const index = pixels[pixel]!;
    if (index < spare || index === LAST_INDEX) continue;
    if (first < 0) first = pixel;
    if (index !== pixels[first] || ++count * RARE > pixels.length) return [];
  }
  const [packet] = count > 0 ? (subject.trace.packets?.atPixel(first) ?? []) : [];
  if (!packet) return [];
  const isPlain = packet.kind.family === "literal" && packet.length === packet.count;
  const offset = subject.image.offset + packet.offset + (isPlain ? first - packet.first : 0);
  const seen = `index ${pixels[first]} is used by ${plural(count, "pixel")}, but the palette's colours end at ${spare - 2}`;
  return [{ kind: evidenceFindings.strayIndex, offset, length: isPlain ? 1 : packet.length, seen }];
}
