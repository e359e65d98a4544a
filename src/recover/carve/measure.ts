// Where a file ends, given that another may start before its data is complete.
import type { Trial } from "../../core/carving.js";
import type { Header, HeaderSearch, Waiting } from "./header-search.js";

/** Trials get fixed, growing amounts of input, so that no result depends on how the input was cut into chunks. */
const FIRST_REACH = 32 << 10;
const GROWTH = 16;
/** Bounds how many trials pass over one byte, which keeps an input full of headers linear. */
const MOST_HEADERS_INSIDE = 8;
/** A stream that stops this near the length limit was stopped by it. */
const LONGEST_PACKET = 1024;

export interface Measured extends Trial {
  /** The file goes on past the length limit. */
  tooLong?: boolean;
}

interface Attempt {
  trial: Measured;
  /** The header at which the trial's bytes stopped. */
  fence?: Header;
}

function* attempt(search: HeaderSearch, header: Header, maxLength: number, toCross = 0): Waiting<Attempt> {
  let searched = header.at + 1;
  let crossed = 0;
  for (let reach = FIRST_REACH; ; reach *= GROWTH) {
    const horizon = header.at + Math.min(reach, maxLength);
    let fence = yield* search.between(searched, horizon);
    while (fence && crossed++ < toCross) fence = yield* search.between(fence.at + 1, horizon);
    const trial = search.trial(header, fence?.at ?? horizon);
    if (!trial.ranOut || fence || search.endsBefore(horizon)) return { trial, fence };
    if (reach >= maxLength)
      return { trial: { ...trial, tooLong: !!trial.fault && trial.end > horizon - LONGEST_PACKET } };
    searched = horizon;
  }
}

/** Whether `outer`, decoded past the start of `inner`, is one healthy file that happens to hold those bytes. */
function holds(outer: Trial, inner: Trial): boolean {
  if (outer.fault) return false;
  if (outer.end <= inner.start) return true;
  return outer.selfChecking === true && (inner.fault !== undefined || inner.end <= outer.end);
}

export function* measure(search: HeaderSearch, header: Header, maxLength: number): Waiting<Measured> {
  const { trial, fence } = yield* attempt(search, header, maxLength);
  if (!fence || (trial.end <= fence.earliest && !(trial.ranOut && trial.fault))) return trial;

  const next = (yield* attempt(search, fence, maxLength)).trial;
  // A damaged file cannot prove that the bytes before its signature are its own.
  if (!trial.fault && !trial.ranOut && next.fault) return trial;
  const whole = trial.ranOut ? (yield* attempt(search, header, maxLength, MOST_HEADERS_INSIDE)).trial : trial;
  if (holds(whole, next)) return whole;

  const cut = search.trial(header, Math.max(next.start, header.at + 1));
  const touches = cut.ranOut && cut.fault && cut.end > next.start - LONGEST_PACKET;
  return touches ? { ...cut, fault: `${cut.fault}; the next file starts at byte ${next.start}` } : cut;
}
