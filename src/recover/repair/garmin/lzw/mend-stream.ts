import { bodySize, hasAlphaMap, type Layout } from "../../../../formats/garmin/layout.js";
import { CLEAR } from "../../../../formats/garmin/rows.js";
import type { BlockJob, Draft } from "../draft.js";
import { layOut } from "./lay-out.js";
import { mendSlip } from "./slip/mend-slip.js";
import type { StretchJudge } from "./stretch.js";
import { soundYield, type Walked } from "./walk.js";

/** Among so many bytes of codes, some are above any alpha value. Equal bytes may be a blank sector. */
const TELLING_ALPHAS = 64;
const NOTHING = new Uint8Array(0);

/** An alpha map that follows the stream raw, if the stream is seen to end just before one, or the bytes can only be one. */
export function splitRawAlpha(layout: Layout, stream: Uint8Array, judge: StretchJudge): Uint8Array {
  const start = stream.length - layout.width * layout.height;
  if (!hasAlphaMap(layout) || start < 2) return NOTHING;
  const tail = stream.subarray(start);
  for (let firstBit = 0; firstBit < start * 8; firstBit += judge.bits) {
    if (judge.endsAt(judge.try(stream, firstBit), start * 8)) return tail;
  }
  return tail.length >= TELLING_ALPHAS && tail.every((byte) => byte <= CLEAR) && new Set(tail).size > 1
    ? tail
    : NOTHING;
}

export function mendStream(job: BlockJob, walked: Walked, layout: Layout, rawAlpha: Uint8Array): Draft {
  const { pieces, surplus } = walked;
  const total = bodySize(layout) - rawAlpha.length;
  const last = pieces.at(-1)!;
  const isCut = last.isSound && last.trial.outcome !== "end-code" && surplus < 0;
  const addsUpWrong = pieces.every(({ isSound }) => isSound) && !isCut && soundYield(pieces) !== total;
  return addsUpWrong ? mendSlip(job, walked, layout, rawAlpha) : layOut(job, walked, layout, rawAlpha, isCut);
}
