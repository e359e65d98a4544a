// Tells a wrong width or height from a fault in the stream, and works the right one out.
import { DEFAULT_MAX_PIXELS } from "../../core/options.js";
import { grouped, plural } from "../../core/wording.js";
import { commonActions } from "./actions.js";
import type { RepairJob } from "./repairer.js";
import { newPlane } from "./stream/codec.js";
import type { Size } from "./stream/restore.js";
import { resynchronize, type Stream } from "./stream/resynchronize.js";
import type { Tokens } from "./stream/tokens.js";
import { CONVINCING_ENDS, rowEnds, rowGain, rowlessTokens, widthByRowEnds, widthsByLikeness } from "./stream/width.js";

/** The least share of bits that rows must save to prove a width. */
const CONVINCING_GAIN = 0.025;
/** A claim is believed, and the rest filled, while it is below the first, or the data fills one part in the second. */
const SMALL_CLAIM = 2 ** 19;
const SPARSEST = 8;
/** Up to this share of the rows missing is taken for a cut file, not for a wrong height. */
const FEW_ROWS = 0.1;
const WIDEST = 2 ** 16 - 1;

/** `width` and `height` are the header's, or 0 where it has none. */
export interface SizeQuestion extends Stream {
  /** The colour of each pixel value. */
  colors(): Uint32Array;
}

interface Width {
  width: number;
  reason?: string;
}

/** The widths that the header's height, or the healthy file, would give for exactly this many pixels. */
function exactWidths({ like }: RepairJob, { width, height }: Size, pixels: number): number[] {
  const lent = like?.images[0]?.width ?? 0;
  const widths = [pixels / height, pixels % lent === 0 ? lent : 0];
  return widths.filter((other) => Number.isInteger(other) && other > 0 && other <= WIDEST && other !== width);
}

function byRowEnds({ width }: Size, tokens: Tokens): Width | undefined {
  const best = widthByRowEnds(tokens);
  const declared = width > 0 ? Math.max(rowEnds(tokens, width).bits, rowEnds(tokens, width, true).bits) : 0;
  if (declared >= CONVINCING_ENDS && declared > 0.6 * best.bits) return { width };
  if (best.bits < CONVINCING_ENDS) return undefined;
  return { width: best.width, reason: `at that width ${plural(best.rows, "row")} in a row end between two packets` };
}

function byLikeness(job: RepairJob, question: SizeQuestion, tokens: Tokens): Width | undefined {
  const { codec, bytes, width, soundLength } = question;
  const { pixelCount } = tokens;
  const gains = new Map<number, number>();
  const gain = (other: number): number =>
    gains.get(other) ?? gains.set(other, rowGain(codec, bytes, other)).get(other)!;
  const isUsable = width > 0 && width <= WIDEST && width <= Math.max(pixelCount, 640);
  const declared = isUsable ? gain(width) : 0;
  const likenessReason = "at that width each row is most like the one above";
  const exact = exactWidths(job, question, pixelCount);
  const better = exact.find((other) => gain(other) > Math.max(declared, CONVINCING_GAIN));
  if (better) return { width: better, reason: `${likenessReason}, and the rows come out whole` };
  if (declared > CONVINCING_GAIN) return { width };
  if (exact[0] && soundLength === undefined && (!isUsable || gain(exact[0]) > declared - CONVINCING_GAIN / 2)) {
    return { width: exact[0], reason: `that makes exactly the ${grouped(pixelCount)} pixels of the data` };
  }
  const ranked = widthsByLikeness(tokens, question.colors());
  const candidates = [...ranked.filter((other) => pixelCount % other === 0).slice(0, 4), ...ranked.slice(0, 2)];
  const merit = (other: number): number =>
    gain(other) * (pixelCount % other === 0 ? 2 : 1) * 0.9 ** Math.abs(Math.log2(other ** 2 / pixelCount));
  const [found] = candidates.filter((other) => gain(other) > CONVINCING_GAIN).sort((a, b) => merit(b) - merit(a));
  // A size that the header states is only given up for one that accounts for every pixel, or is plain to see.
  const isProven = found && (!isUsable || pixelCount % found === 0 || gain(found) > 6 * CONVINCING_GAIN);
  if (!isProven) return isUsable ? { width } : undefined;
  const parts = [8, 4, 3, 2].map((times) => found / times);
  const part = parts.find(
    (other) => Number.isInteger(other) && ranked.indexOf(other) in ranked.slice(0, 40) && gain(other) > gain(found) / 3,
  );
  return { width: part ?? found, reason: likenessReason };
}

/** Whether the data, which makes whole rows, is better read as a picture of another height than as a damaged one. */
function isHeightWrong(stream: Stream, rows: number): boolean {
  const { codec, bytes, width, height, soundLength } = stream;
  if (rows < height && height - rows <= Math.max(1, height * FEW_ROWS)) return false;
  if (codec.decode(bytes, width, rows, newPlane(codec, 0)) === undefined) return false;
  if (soundLength !== undefined) return continuesPicture(stream, soundLength);
  const reading = resynchronize(stream);
  return !reading || reading.score < 0;
}

/** Whether the bytes after a complete picture are more rows of it. */
function continuesPicture({ codec, bytes, width }: Stream, soundLength: number): boolean {
  const rest = bytes.subarray(soundLength);
  const ends = codec.keepsToRows ? rowEnds(rowlessTokens(codec, rest), width).bits : 0;
  const isOneRepeatedByte = rest.every((byte) => byte === rest[0]);
  return !isOneRepeatedByte && (ends >= CONVINCING_ENDS / 3 || rowGain(codec, rest, width) > CONVINCING_GAIN);
}

function heightFor(job: RepairJob, question: SizeQuestion, width: number, pixels: number): number {
  const { height } = question;
  const rows = Math.max(1, Math.ceil(pixels / width));
  const affordable = Math.min(job.limits.maxPixels ?? DEFAULT_MAX_PIXELS, Math.max(SMALL_CLAIM, SPARSEST * pixels));
  if (height === 0 || width * height > affordable) return rows;
  if (width !== question.width) return pixels % width !== 0 && Math.abs(rows - height) < height / 4 ? height : rows;
  return pixels % width === 0 && rows !== height && isHeightWrong(question, rows) ? rows : height;
}

/** The picture's size; a change is recorded. Undefined when the data shows no rows and the header gives none. */
export function settleSize(job: RepairJob, question: SizeQuestion): Size | undefined {
  const { codec, bytes, width, height, soundLength } = question;
  if (soundLength === bytes.length && width * height > 0) return { width, height };
  const tokens = rowlessTokens(codec, bytes);
  const pixels = tokens.pixelCount;
  if (pixels === 0) return undefined;
  const found = (codec.keepsToRows ? byRowEnds(question, tokens) : undefined) ?? byLikeness(job, question, tokens);
  if (!found) return undefined;
  const size = { width: found.width, height: heightFor(job, question, found.width, pixels) };
  if (size.width * size.height > (job.limits.maxPixels ?? DEFAULT_MAX_PIXELS)) return undefined;
  if (size.width === width && size.height === height) return size;
  const stated = width * height > 0 ? `, not ${width}x${height}` : "";
  const reason = found.reason ?? `the data holds ${plural(size.height, "row")}`;
  job.act(commonActions.size, `the size is ${size.width}x${size.height}${stated}: ${reason}`);
  if (size.width === width && size.height < height) {
    job.act(commonActions.ambiguous, `the picture may instead have had ${plural(height, "row")} and lost the rest`);
  }
  return size;
}
