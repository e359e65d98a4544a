import { isAllZero } from "../../../core/bytes.js";
import { parse } from "../../../core/kaitai/parse.js";
import { type Grafx2Pkm, Grafx2PkmSpec } from "../../../generated/specs/grafx2_pkm.js";
import { MAX_COMPONENT, PALETTE_OFFSET } from "../header.js";

/** GrafX2 loads nothing larger. */
const LONGEST_USUAL_SIDE = 9999;
/** More values over 63 than a few changed bytes explain mean that this is no palette, or one that was overwritten. */
const MOST_FAULTY_COMPONENTS = 16;
/** A comment of 255 bytes, and GrafX2's other two fields. */
const LONGEST_USUAL_POST_HEADER = 266;
const MOST_FIELDS = 16;
/** A field's id and length. */
const FIELD_HEAD = 2;
const FEWEST_LIT_COMPONENTS = 3;
/** The fewest values, and the fewest lit components, from which a palette's rhythm can be judged. */
const RICH_PALETTE = 24;
const SPACE = 0x20;
const Offset = { width: 6, height: 8, palette: PALETTE_OFFSET, postHeaderLength: PALETTE_OFFSET + 768 } as const;

/** How many fields are like GrafX2's; none when the fields do not add up to the post-header. */
function countKnownFields(postHeader: Uint8Array): number {
  let known = 0;
  for (let offset = 0, count = 0; offset < postHeader.length && count < MOST_FIELDS; count++) {
    // The parser would find a cut field too, but by way of two exceptions.
    if (offset + FIELD_HEAD + (postHeader[offset + 1] ?? 0) > postHeader.length) return 0;
    const { value, length } = parse(Grafx2PkmSpec, "field", postHeader.subarray(offset));
    const isComment =
      value.comment !== undefined && value.comment.length > 1 && value.comment.every((byte) => byte >= SPACE);
    if (value.isScreen || value.isBackColor || isComment) known++;
    offset += length;
  }
  return known;
}

function countFaulty(rgb: Uint8Array): number {
  let faulty = 0;
  for (let at = 0; at < rgb.length && faulty <= MOST_FAULTY_COMPONENTS; at++) if (rgb[at]! > MAX_COMPONENT) faulty++;
  return faulty;
}

/** Programs are full of tables of small numbers. Those have a rhythm of two, four or eight bytes, and no palette has. */
function isTable(rgb: Uint8Array, lit: number): boolean {
  const echoes = (back: number): number =>
    rgb.filter((value, at) => value > 0 && at >= back && value === rgb[at - back]).length;
  const litAtEven = rgb.filter((value, at) => value > 0 && at % 2 === 0).length;
  const isOneSided = lit >= RICH_PALETTE / 2 && Math.abs(litAtEven / lit - 0.5) > 0.35;
  return isOneSided || Math.max(echoes(4), echoes(8)) > echoes(3) + RICH_PALETTE;
}

/** Without GrafX2's fields to vouch for it, a header must be beyond doubt in all else. */
function isSoundWithoutFields(file: Grafx2Pkm): boolean {
  const { width, height, byteMarker, wordMarker, lenPostHeader, pixelData } = file;
  const { rgb } = file.palette;
  if (byteMarker === wordMarker || Math.max(width, height) > LONGEST_USUAL_SIDE) return false;
  const lit = rgb.filter((value) => value > 0).length;
  if (isTable(rgb, lit)) return false;
  if (lenPostHeader > 0) return new Set(rgb).size >= RICH_PALETTE && lenPostHeader <= LONGEST_USUAL_POST_HEADER;
  return lit >= FEWEST_LIT_COMPONENTS || !isAllZero(pixelData.subarray(0, 4));
}

/** Rules out most chance signatures, before zeros, noise or text, for far less than parsing them costs. */
export function isHopeless(bytes: Uint8Array, at: number): boolean {
  const word = (offset: number): number => bytes[at + offset]! | (bytes[at + offset + 1]! << 8);
  if (word(Offset.width) === 0 || word(Offset.height) === 0) return true;
  const rgb = bytes.subarray(at + Offset.palette, at + Offset.postHeaderLength);
  return word(Offset.postHeaderLength) > LONGEST_USUAL_POST_HEADER && countFaulty(rgb) > MOST_FAULTY_COMPONENTS;
}

export function makesSense(file: Grafx2Pkm): boolean {
  if (file.width === 0 || file.height === 0) return false;
  const faulty = countFaulty(file.palette.rgb);
  if (faulty > MOST_FAULTY_COMPONENTS) {
    return file.lenPostHeader <= LONGEST_USUAL_POST_HEADER && countKnownFields(file.postHeader.raw) >= 2;
  }
  return countKnownFields(file.postHeader.raw) > 0 || (faulty === 0 && isSoundWithoutFields(file));
}
