import type { Span } from "../../core/node.js";
import { paletteFromRgb } from "../../core/palette.js";
import { unreadWithin } from "../../core/rescue-map.js";
import { plural } from "../../core/wording.js";
import { commonActions } from "./actions.js";
import { Origin } from "./mask.js";
import type { RepairJob } from "./repairer.js";
import { repeats } from "./stream/blanks.js";
import { unreadFlags } from "./unread.js";

export const PALETTE_BYTES = 768;
/** Black entries are usual, but not this many in a row that the picture tells apart. */
const MOST_USED_BLACKS = 12;

/** 256 R, G, B triples of 8 bits, as far as the file has them. */
export interface StoredPalette {
  rgb: Uint8Array;
  /** 1 for each byte of `rgb` that is missing or cannot be right. */
  lost: Uint8Array;
  span: Span;
  /** It was found by inference, so its colours may be wrong. */
  isInDoubt?: boolean;
}

/** What the file holds at `offset`; bytes past its end or unread are lost. */
export function paletteAt({ bytes, unread }: RepairJob, offset: number): StoredPalette {
  const stored = bytes.subarray(offset, offset + PALETTE_BYTES);
  const span = { offset: Math.min(offset, bytes.length), length: stored.length };
  const rgb = new Uint8Array(PALETTE_BYTES);
  rgb.set(stored);
  return { rgb, span, lost: unreadFlags(unreadWithin(unread, span), PALETTE_BYTES).fill(1, stored.length) };
}

/** Marks as lost the stretches of one repeated byte that would make many of the picture's indices look the same. */
function markBlanks({ rgb, lost }: StoredPalette, pixels: Uint8Array): void {
  const blanks = repeats(rgb, 3 * MOST_USED_BLACKS);
  if (blanks.length === 0) return;
  const uses = new Uint32Array(256);
  for (let pixel = 0; pixel < pixels.length; pixel++) uses[pixels[pixel]!]!++;
  for (const { offset, length } of blanks) {
    const used = uses.subarray(Math.ceil(offset / 3), Math.floor((offset + length) / 3)).filter(Boolean);
    // Writers leave the end of a palette blank, and junk in the stream strays into it.
    const isUnusedEnd =
      offset + length === PALETTE_BYTES && used.reduce((sum, count) => sum + count, 0) < pixels.length / 2;
    if (used.length > (length === PALETTE_BYTES ? 1 : MOST_USED_BLACKS) && !isUnusedEnd)
      lost.fill(1, offset, offset + length);
  }
}

/** Greys for the lost indices, spread over those that the picture uses so that they can be told apart. */
function greys(lostColors: Uint8Array, pixels: Uint8Array): Uint8Array {
  let highest = 1;
  for (let pixel = 0; pixel < pixels.length; pixel++) highest = Math.max(highest, pixels[pixel]!);
  return lostColors.map((_, index) => Math.min(255, Math.round((index * 255) / highest)));
}

export interface MendedPalette {
  /** R, G, B, A. */
  palette: Uint8Array;
  /** 1 for each index whose colour is not simply the file's. Absent when there is none. */
  inferred?: Uint8Array;
}

/** Replaces lost colours with those of the healthy file, or else with greys, and records it. */
export function mendPalette(job: RepairJob, stored: StoredPalette, pixels: Uint8Array): MendedPalette {
  const { rgb, lost, span, isInDoubt } = stored;
  const lent = job.like?.images.find(({ model }) => model === "indexed")?.palette;
  if (isInDoubt && lent) lost.fill(1);
  markBlanks(stored, pixels);
  const lostParts = new Uint8Array(256).map(
    (_, index) => lost[index * 3]! + lost[index * 3 + 1]! + lost[index * 3 + 2]!,
  );
  const count = lostParts.filter(Boolean).length;
  const grey = count > 0 ? greys(lostParts, pixels) : lostParts;
  const mended = rgb.map((value, at) => {
    const index = Math.floor(at / 3);
    if (!lost[at]) return value;
    if (lent && index * 4 < lent.length) return lent[index * 4 + (at % 3)]!;
    const others = rgb[index * 3]! + rgb[index * 3 + 1]! + rgb[index * 3 + 2]! - value;
    return lostParts[index] === 1 ? others >> 1 : grey[index]!;
  });
  const what = `${plural(count, "colour")} of the palette ${count === 1 ? "is" : "are"} lost, wholly or in part`;
  if (count > 0 && lent) job.act(commonActions.paletteBorrowed, `${what}: taken from the healthy file`, span);
  else if (count > 0)
    job.act(commonActions.paletteGrey, `${what}: grey stands in; --like takes colours from a healthy file`, span);
  if (isInDoubt && !lent) {
    job.act(
      commonActions.ambiguous,
      "the damage may reach into the palette; if colours look wrong, --like takes them from a healthy file",
      span,
    );
  }
  return {
    palette: paletteFromRgb(mended),
    inferred: isInDoubt ? lostParts.fill(1) : count > 0 ? lostParts : undefined,
  };
}

/** A pixel whose colour was inferred is no longer plainly decoded. */
export function demoteColors(mask: Uint8Array, pixels: Uint8Array, inferred: Uint8Array | undefined): void {
  for (let pixel = 0; inferred && pixel < mask.length; pixel++)
    if (inferred[pixels[pixel]!]) mask[pixel] ||= Origin.moved;
}
