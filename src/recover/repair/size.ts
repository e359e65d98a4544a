// Tells a wrong width or height from a fault in the stream, and works the right one out.
import { DEFAULT_MAX_PIXELS } from "../../core/options.js";
import { grouped, plural } from "../../core/wording.js";
import { commonActions } from "./actions.js";
import type { RepairJob } from "./repairer.js";
import type { Size } from "./stream/restore.js";
import { resynchronize, type Stream } from "./stream/resynchronize.js";
import { RowPeaks } from "./stream/row-peaks.js";
import { LARGE_PICTURE } from "./stream/seams.js";
import type { Tokens } from "./stream/tokens.js";
import { bitsAtWidth, CONVINCING_ENDS, rowEnds, rowlessTokens, WIDEST_GUESS, widthByRowEnds } from "./stream/width.js";

/** A claim is believed, and the rest filled, while it is below the first, or the data fills one part in the second. */
const SMALL_CLAIM = 2 ** 19;
const SPARSEST = 8;
/** Up to this share of the rows missing is taken for a cut file, not for a wrong height. */
const FEW_ROWS = 0.1;
/** With fewer rows or columns than this, a count of pixels proves nothing. */
const LEAST_OF_PROOF = 8;
const LEAST_BYTES_OF_PROOF = 64;
const SAMPLED_BYTES = 40_000;
/** Slanted edges can move the likeliest width by this many columns. */
const NEAR_WIDTH = 2;
const WIDEST = 2 ** 16 - 1;
/** Rows that repeat every few, as in dither, make multiples of the width stand out more than the width itself. */
const SHARE_OF_MULTIPLE = 0.2;
/** A picture this many times as wide as high may be one of half the width, with its rows in pairs. */
const WIDE_SHAPE = 3;
const TIMES = [8, 6, 5, 4, 3, 2];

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

function peaksOf(tokens: Tokens, width: number): RowPeaks {
  return new RowPeaks(
    tokens,
    Math.min(Math.max(WIDEST_GUESS / 2, Math.min(width, WIDEST_GUESS * 2)), tokens.pixelCount >> 1),
  );
}

/** The most prominent width, favouring those that give whole rows and a usual shape. */
function bestPeak(stream: Stream, peaks: RowPeaks, pixels: number): number | undefined {
  const merit = (width: number): number =>
    peaks.prominence(width) * (pixels % width === 0 ? 3 : 1) * 0.85 ** Math.abs(Math.log2(width ** 2 / pixels));
  const widths = Array.from({ length: peaks.widest + 1 }, (_, width) => width).filter((width) =>
    peaks.isConvincing(width),
  );
  const [best] = widths.sort((a, b) => merit(b) - merit(a));
  if (best === undefined) return undefined;
  const isPart = (part: number): boolean =>
    peaks.isConvincing(part) && peaks.prominence(part) > SHARE_OF_MULTIPLE * peaks.prominence(best);
  const part = TIMES.map((times) => best / times).find(isPart) ?? best;
  if (part % 2 !== 0 || part ** 2 < WIDE_SHAPE * pixels) return part;
  const [whole, half, wrong] = [part, part / 2, Math.round(part * 0.69)].map((width) => bitsAtWidth(stream, width));
  return wrong! - half! > SHARE_OF_MULTIPLE * (wrong! - whole!) ? part / 2 : part;
}

function byLikeness(job: RepairJob, stream: Stream, tokens: Tokens): Width | undefined {
  const { width, height, soundLength } = stream;
  const { pixelCount } = tokens;
  const isUsable = width > 0 && width <= Math.min(WIDEST, Math.max(pixelCount, WIDEST_GUESS));
  const exact = exactWidths(job, { width, height }, pixelCount);
  const peaks = peaksOf(tokens, width);
  const reason = "at that width edges recur from row to row";
  const beatsStated = (other: number): boolean =>
    peaks.isConvincing(other) &&
    peaks.prominence(other) > peaks.prominence(width) * (width % other === 0 ? SHARE_OF_MULTIPLE : 1);
  const better = exact.find(beatsStated);
  if (better) return { width: better, reason: `${reason}, and the rows come out whole` };
  if (isUsable && peaks.supports(width)) return { width };
  const found = bestPeak(stream, peaks, pixelCount);
  if (
    exact[0] &&
    (found ?? 0) % exact[0] === 0 &&
    (!isUsable || (soundLength === undefined && height >= LEAST_OF_PROOF))
  ) {
    return { width: exact[0], reason: `that makes exactly the ${grouped(pixelCount)} pixels of the data` };
  }
  // A width that the header states is only given up for one that accounts for every pixel, or fits the stated height.
  const fits = (other: number): boolean =>
    pixelCount % other === 0 || Math.abs(other * height - pixelCount) < pixelCount / 4;
  if (found && (!isUsable || (fits(found) && Math.abs(found - width) > NEAR_WIDTH && found % width !== 0)))
    return { width: found, reason };
  return isUsable ? { width } : undefined;
}

/** Whether the data, which makes whole rows, is better read as a picture of another height than as a damaged one. */
function isHeightWrong(stream: Stream, rows: number): boolean {
  const { codec, bytes, width, height, soundLength } = stream;
  // Narrow rows come out whole by chance, and damage seldom changes both bytes of a height.
  const changed = rows ^ height;
  if (width < LEAST_OF_PROOF || (changed > 0xff && (changed & 0xff) !== 0)) return false;
  if (rows < height && height - rows <= Math.max(1, height * FEW_ROWS)) return false;
  if (codec.decode(bytes, width, rows) === undefined) return false;
  if (soundLength !== undefined) return continuesPicture(stream, soundLength);
  const reading = resynchronize(stream);
  return !reading || reading.score < 0;
}

/** Whether the bytes after a complete picture are more rows of it. */
function continuesPicture({ codec, bytes, width }: Stream, soundLength: number): boolean {
  const rest = bytes.subarray(soundLength);
  if (rest.length < LEAST_BYTES_OF_PROOF || rest.every((byte) => byte === rest[0])) return false;
  const tokens = rowlessTokens(codec, rest);
  if (codec.keepsToRows && rowEnds(tokens, width).bits >= CONVINCING_ENDS / 3) return true;
  return peaksOf(tokens, width).supports(width);
}

function heightFor(job: RepairJob, question: Stream, width: number, pixels: number): number {
  const { height } = question;
  const rows = Math.max(1, Math.ceil(pixels / width));
  const affordable = Math.min(job.limits.maxPixels ?? DEFAULT_MAX_PIXELS, Math.max(SMALL_CLAIM, SPARSEST * pixels));
  if (height === 0 || width * height > affordable) return rows;
  if (width !== question.width) return pixels % width !== 0 && Math.abs(rows - height) < height / 4 ? height : rows;
  return pixels % width === 0 && rows !== height && isHeightWrong(question, rows) ? rows : height;
}

/**
 * A short cut for a large picture: the count of pixels suggests no other size, and either the first rows show the width
 * or the count is too close for any width that the likeness of rows could tell from it.
 */
function isPlainlyRight(job: RepairJob, stream: Stream): boolean {
  const { codec, bytes, width, height } = stream;
  const area = width * height;
  const isLarge = codec.keepsToRows ? bytes.length >= 2 * SAMPLED_BYTES : area > LARGE_PICTURE;
  if (!isLarge || area === 0 || area > (job.limits.maxPixels ?? DEFAULT_MAX_PIXELS)) return false;
  const { made } = codec.unpack(bytes, SPARSEST * area);
  const lacksFewRows = made <= area && area - made <= area * FEW_ROWS;
  const mayBeOtherSize = (made % width === 0 && !lacksFewRows) || exactWidths(job, stream, made).length > 0;
  if (made < area / 2 || mayBeOtherSize) return false;
  if (!codec.keepsToRows) return Math.abs(made - area) <= NEAR_WIDTH * Math.min(width, height);
  const start = rowlessTokens(codec, bytes.subarray(0, SAMPLED_BYTES));
  return rowEnds(start, width).bits >= CONVINCING_ENDS && widthByRowEnds(start).width === width;
}

/** The picture's size, given the header's or 0; a change is recorded. Undefined when the data shows no rows and the header gives none. */
export function settleSize(job: RepairJob, question: Stream): Size | undefined {
  const { codec, bytes, width, height, soundLength } = question;
  if (soundLength === bytes.length && width * height > 0) return { width, height };
  if (isPlainlyRight(job, question)) return { width, height };
  const tokens = rowlessTokens(codec, bytes);
  const pixels = tokens.pixelCount;
  if (pixels === 0) return undefined;
  const found = (codec.keepsToRows ? byRowEnds(question, tokens) : undefined) ?? byLikeness(job, question, tokens);
  if (!found) return undefined;
  // A picture that decodes keeps its width, unless another gives exactly the stated number of rows.
  const isExact = found.width * height === pixels && height >= LEAST_OF_PROOF;
  if (soundLength !== undefined && found.width !== width && !isExact) return { width, height };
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
