/** How far the search for a changed byte goes. Work counts in bytes scored by the picture model. */
export interface Effort {
  /** Scan with the quick model. */
  isQuick: boolean;
  /** For corrections: in all, and at the least for each stretch that is tried. */
  work: number;
  workAStretch: number;
  /** So many corrections of a stretch are scored on into the rows below it. */
  finalists: number;
  duelWork: number;
}

/** From this size on, scanning the body and writing it take much of the second that a repair should take. */
const LARGE_BODY = 2 ** 17;
/** A longer stream has too much detail for the full model. Flat areas take few codes, and little time. */
const LONGEST_FOR_FULL_MODEL = 40_000;

export function effortFor(bodyBytes: number, streamBytes: number): Effort {
  const isQuick = streamBytes > LONGEST_FOR_FULL_MODEL;
  return bodyBytes < LARGE_BODY
    ? { isQuick, work: 500_000, workAStretch: 60_000, finalists: 5, duelWork: 240_000 }
    : { isQuick, work: 200_000, workAStretch: 15_000, finalists: 3, duelWork: 100_000 };
}
