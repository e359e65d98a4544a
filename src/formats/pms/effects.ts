import { missingFrom, pixelName, plural } from "../../core/wording.js";
import { PALETTE_SIZE, type PmsHeader } from "./header.js";
import type { SectionName } from "./meta.js";
import type { Section } from "./sections.js";
import type { Fault } from "./stream-result.js";

export const SECTION_TITLE: Record<SectionName, string> = {
  palette: "the palette",
  pixel_data: "the pixel data",
  alpha_data: "the alpha plane",
  comment: "the comment",
};

/** What the picture lacks because a section is cut. */
export function lossOf({ name, length, unpacked }: Section, { width, height }: PmsHeader): string {
  if (length === 0 && name !== "pixel_data") return `${SECTION_TITLE[name]} is missing`;
  if (name === "palette") return `colours ${Math.floor(length / 3)} to ${PALETTE_SIZE / 3 - 1} are missing`;
  if (!unpacked) return "the comment has no end";
  const rows = missingFrom(unpacked.made, width, height);
  return name === "alpha_data" ? `in the alpha plane, ${rows}` : rows;
}

export function describeFault({ kind, pixel, count, repeats }: Fault, section: Section, width: number): string {
  const place = `at pixel ${pixelName(pixel, width)}${section.name === "alpha_data" ? " of the alpha plane" : ""}`;
  const cause = {
    rowOverrun: `a command ${place} makes ${plural(count, "pixel")}, but its row has room for ${width - (pixel % width)}`,
    copyBeforeStart: `a command ${place} copies ${plural(count, "pixel")} from above the first row`,
    selfCopy: `a command ${place} copies the pixel from itself, so its colour is lost`,
    wrappedCopy: `a command ${place} copies from above-left, which wraps to the end of an earlier row`,
  }[kind];
  return repeats === 0 ? cause : `${cause} (${plural(repeats, "more command")} like it)`;
}
