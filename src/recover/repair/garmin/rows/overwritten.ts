import { isAllZero } from "../../../../core/bytes.js";
import type { Span } from "../../../../core/node.js";
import { HEADER_SIZE, rowsStart } from "../../../../formats/garmin/layout.js";
import { Origin } from "../../mask.js";
import { type BlockJob, type Draft, spanOf } from "../draft.js";
import { SECTOR } from "./align.js";
import { type BodyModel, sumOf } from "./body-model.js";
import { BIT, type Plane } from "./plane-model.js";

/** What a random byte costs at the least. */
const NOISE = 7.6 * BIT;
const SHORTEST_NOISE = 96;
const SHORTEST_ZEROS = 64;

export interface Overwritten extends Span {
  /** Finishes "these bytes ...". */
  evidence: string;
}

const columnOf = (model: BodyModel, position: number): number => {
  const { start, stride } = model.planeAt(position).plane;
  return (position - start) % stride;
};

/** The stretches whose bytes cost more than `threshold` on the whole. */
function* costlyStretches(costs: Uint8Array, threshold: number): Generator<Span> {
  let [start, end, sum, peak] = [0, 0, 0, 0];
  for (let at = 0; at <= costs.length; at++) {
    sum += at < costs.length ? costs[at]! - threshold : Number.NEGATIVE_INFINITY;
    if (sum > peak) [peak, end] = [sum, at + 1];
    if (sum > 0 && peak - sum < SHORTEST_NOISE * 2 * BIT) continue;
    if (end - start >= SHORTEST_NOISE) yield spanOf(start, end);
    [start, end, sum, peak] = [at + 1, at + 1, 0, 0];
  }
}

function usesAllValues(bytes: Uint8Array): boolean {
  const expected = 256 * (1 - Math.exp(-bytes.length / 256));
  return new Set(bytes).size > 0.85 * expected;
}

/** Noise that runs on from row to row and starts anywhere, as no drawn noise does, in a picture that is calmer. */
function findNoise(model: BodyModel, { bytes, origins }: Draft, isValid: boolean): Overwritten[] {
  const costs = model.score(bytes, 0, 0).map((cost, at) => (origins[at] === Origin.filled ? 0 : cost));
  const total = sumOf(costs);
  const stretches = [...costlyStretches(costs, Math.min(NOISE - BIT / 2, (total / costs.length + 10 * BIT) / 2))];
  const noisy = stretches.filter(
    ({ offset, length }) =>
      sumOf(costs, offset, offset + length) > NOISE * length && usesAllValues(bytes.subarray(offset, offset + length)),
  );
  const noisyBytes = noisy.reduce((sum, { length }) => sum + length, 0);
  const noisyCost = noisy.reduce((sum, { offset, length }) => sum + sumOf(costs, offset, offset + length), 0);
  if (noisyBytes > costs.length / 3 || total - noisyCost > 0.8 * NOISE * (costs.length - noisyBytes)) return [];
  const isSuspect = ({ offset, length }: Span): boolean => {
    const { stride } = model.planeAt(offset).plane;
    const atRowEdge = (position: number): boolean => (columnOf(model, position) + 4) % stride <= 8;
    const isSectors = length > SECTOR - 32 && (length + 32) % SECTOR <= 64;
    return !isValid || (isSectors && noisy.length <= 8 && !(atRowEdge(offset) && atRowEdge(offset + length)));
  };
  return noisy.filter(isSuspect).map((span) => ({ ...span, evidence: "are noise, unlike the rest of the picture" }));
}

function* zeroRuns({ bytes, origins }: Draft, from: number): Generator<Span> {
  for (let start = from, end = from; start < bytes.length; start = ++end) {
    while (end < bytes.length && bytes[end] === 0 && origins[end] !== Origin.filled) end++;
    if (end - start >= SHORTEST_ZEROS) yield spanOf(start, end);
  }
}

/** Padding of ones that is zero in the run, though sound in the row before or after it. */
function wipesPadding(
  bytes: Uint8Array,
  { start, rows, stride, used, fill }: Plane,
  { offset, length }: Span,
): boolean {
  if (fill === 0 || used === stride) return false;
  const first = offset + stride - 1 - ((offset - start) % stride);
  const next = first + Math.ceil((offset + length - first) / stride) * stride;
  return (
    first < offset + length &&
    (bytes[first - stride] === fill || (next < start + rows * stride && bytes[next] === fill))
  );
}

/** Whole sectors of zeros that start and end within rows, and so cut through what the rows around them show. */
function cutsThroughPicture(model: BodyModel, bytes: Uint8Array, { offset, length }: Span): boolean {
  const end = offset + length;
  const [first, last] = [model.planeAt(offset).plane, model.planeAt(end - 1).plane];
  const inked = (from: number, to: number): number[] =>
    Array.from({ length: to - from }, (_, step) => from + step).filter((at) => bytes[at]);
  if (length < SECTOR || offset < first.start + first.stride || end + last.stride > bytes.length) return false;
  // What the run would have to continue, in what is left of its first row and in the start of its last.
  const above = inked(offset - first.stride, offset - columnOf(model, offset));
  const below = inked(end - columnOf(model, end) + last.stride, end + last.stride);
  const startsInRow = inked(offset - columnOf(model, offset), offset).length > 2 && above.length > 2;
  const endsInRow = inked(end, end - columnOf(model, end) + last.stride).length > 2 && below.length > 2;
  const least =
    (below.length > 0 ? below.at(-1)! - last.stride : end - columnOf(model, end)) - (above[0] ?? offset) - first.stride;
  const fitsSectors = Math.floor(length / SECTOR) * SECTOR >= least;
  const isExact = length % SECTOR <= 4;
  const cut = (startsInRow ? above.length : 0) + (endsInRow ? below.length : 0);
  return fitsSectors && (isExact ? cut > first.stride / 8 : startsInRow && endsInRow && cut > first.stride / 2);
}

function findZeros(model: BodyModel, draft: Draft, isHeaderWiped: boolean): Overwritten[] {
  const found: Overwritten[] = [];
  const mapEnd = rowsStart(draft.layout);
  for (const run of zeroRuns(draft, 0)) {
    if (run.offset === 0 && isHeaderWiped && run.length + HEADER_SIZE >= SECTOR) {
      found.push({
        offset: 0,
        length: run.length - ((run.length + HEADER_SIZE) % SECTOR),
        evidence: "are zeros, like the header before them",
      });
    } else if (run.offset + SHORTEST_ZEROS <= mapEnd && run.length >= SECTOR / 2) {
      found.push({ ...run, evidence: "are zeros in place of the transform map" });
    } else if (run.offset < mapEnd) continue;
    else if (wipesPadding(draft.bytes, model.planeAt(run.offset).plane, run)) {
      found.push({ ...run, evidence: "are zeros, even where rows are padded with ones" });
    } else if (cutsThroughPicture(model, draft.bytes, run)) {
      found.push({ ...run, evidence: "are a sector of zeros that cuts through the picture" });
    }
  }
  return found;
}

/** The parts of an aligned body that something else has replaced. */
export function findOverwritten(model: BodyModel, draft: Draft, { bytes, isValid }: BlockJob): Overwritten[] {
  return [...findNoise(model, draft, isValid), ...findZeros(model, draft, isAllZero(bytes.subarray(0, HEADER_SIZE)))];
}
