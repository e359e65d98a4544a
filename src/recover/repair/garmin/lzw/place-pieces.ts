import { Origin } from "../../mask.js";
import { type Draft, place } from "../draft.js";
import { BodyModel } from "../rows/body-model.js";

/** The most bytes that are compared to place one run. */
const WORK = 6_000_000;
const ROWS_COMPARED = 4;

/** Sound stretches in a row, and the damage before them. */
export interface Run {
  bytes: Uint8Array;
  /** What the start of the damage before it still gives. */
  salvaged: Uint8Array;
  /** How many bytes that damage should have made; 0 for a run that starts the stream. */
  estimate: number;
  /** The damage is a single stretch, whose yield could be counted. */
  isCloseEstimate: boolean;
}

/** How well the first rows of `bytes` at `position` continue the last rows before `known`, and fit the padding. */
function likenessAt(
  { bytes: body }: Draft,
  model: BodyModel,
  known: number,
  position: number,
  bytes: Uint8Array,
): number {
  const { lag, plane } = model.planeAt(position);
  const length = Math.min(bytes.length, ROWS_COMPARED * plane.stride);
  let score = 0;
  for (let step = 0; step < length; step++) {
    const at = position + step;
    const source = at - (Math.floor((at - known) / lag) + 1) * lag;
    const isPadding = (at - plane.start) % plane.stride >= plane.used;
    if (isPadding) score += bytes[step] === plane.fill ? 0 : -8;
    else if (source >= plane.start && body[source] === bytes[step]) score++;
  }
  return score / Math.max(1, length);
}

/** Between two damaged places a run has no anchor, so it goes near its estimate, where it continues the rows above. */
function bestPosition(
  draft: Draft,
  model: BodyModel,
  run: Run,
  range: { least: number; expected: number; most: number },
): number {
  const { least, expected, most } = range;
  const { stride } = draft.layout;
  const spread = run.isCloseEstimate ? 8 + run.estimate / 50 : stride + run.estimate / 4;
  const reach = Math.ceil(Math.min(3 * spread + stride / 2, WORK / (2 * ROWS_COMPARED * stride)));
  let best = { position: expected, score: Number.NEGATIVE_INFINITY };
  for (let position = Math.max(least, expected - reach); position <= Math.min(most, expected + reach); position++) {
    const score =
      likenessAt(draft, model, least, position, run.bytes) - 0.01 * Math.abs((position - expected) / spread);
    if (score > best.score) best = { position, score };
  }
  return best.position;
}

/**
 * Lays the runs out in the first `total` bytes of the draft, and gives where each starts. The first is anchored at the
 * start, and the last, if `endsStream`, at the end.
 */
export function placeRuns(draft: Draft, runs: readonly Run[], total: number, endsStream: boolean): number[] {
  let model: BodyModel | undefined;
  let [end, bytesLeft] = [0, runs.reduce((sum, { bytes }) => sum + bytes.length, 0)];
  const vagueness = (run: Run): number => run.estimate * (run.isCloseEstimate ? 0.05 : 1);
  let [estimateLeft, vaguenessLeft] = [0, 0];
  for (const run of runs) [estimateLeft, vaguenessLeft] = [estimateLeft + run.estimate, vaguenessLeft + vagueness(run)];
  return runs.map((run, index) => {
    const room = Math.max(0, total - end - bytesLeft);
    const share = endsStream ? ((room - estimateLeft) * vagueness(run)) / (vaguenessLeft || 1) : 0;
    const salvaged = run.salvaged.subarray(0, room);
    const [least, most] = [end + salvaged.length, end + room];
    let position = Math.min(most, Math.max(least, Math.round(end + run.estimate + share)));
    place(draft, end, salvaged, Origin.moved);
    if (index > 0 && endsStream && index === runs.length - 1) position = most;
    else if (index > 0 && index < 64) {
      model ??= new BodyModel(draft.layout, draft.bytes.subarray(0, end));
      position = bestPosition(draft, model, run, { least, expected: position, most });
    }
    place(
      draft,
      position,
      run.bytes.subarray(0, Math.max(0, total - position)),
      index === 0 ? Origin.decoded : Origin.moved,
    );
    [end, bytesLeft] = [Math.min(total, position + run.bytes.length), bytesLeft - run.bytes.length];
    [estimateLeft, vaguenessLeft] = [estimateLeft - run.estimate, vaguenessLeft - vagueness(run)];
    return position;
  });
}
