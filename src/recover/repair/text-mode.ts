// A transfer in text mode puts a CR before every LF.
import type { Span } from "../../core/node.js";

const CR = 0x0d;
const LF = 0x0a;

export interface Undone {
  bytes: Uint8Array;
  /** Where the removed bytes stood in the input. */
  removed: number[];
}

/** The bytes without the added CRs. Undefined unless there are LFs and every one of them follows a CR. */
export function undoTextMode(input: Uint8Array): Undone | undefined {
  const removed: number[] = [];
  for (let at = input.indexOf(LF); at >= 0; at = input.indexOf(LF, at + 1)) {
    if (input[at - 1] !== CR) return undefined;
    removed.push(at - 1);
  }
  if (removed.length === 0) return undefined;
  return { bytes: input.filter((byte, at) => byte !== CR || input[at + 1] !== LF), removed };
}

/** How many of the first entries of a list pass a test that holds up to some point. */
function countWhile(length: number, holds: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function mapSpan({ offset, length }: Span, map: (offset: number) => number): Span {
  return { offset: map(offset), length: map(offset + length) - map(offset) };
}

export const spanInUndone = ({ removed }: Undone, span: Span): Span =>
  mapSpan(span, (offset) => offset - countWhile(removed.length, (index) => removed[index]! < offset));

export const spanInInput = ({ removed }: Undone, span: Span): Span =>
  mapSpan(span, (offset) => offset + countWhile(removed.length, (index) => removed[index]! - index < offset));
