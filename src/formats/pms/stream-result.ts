export type FaultKind = "rowOverrun" | "copyBeforeStart" | "selfCopy" | "wrappedCopy";

/** The first command of a stream that breaks a rule, and how often that rule is broken. */
export interface Fault {
  kind: FaultKind;
  offset: number;
  length: number;
  pixel: number;
  count: number;
  repeats: number;
  lastPixel: number;
}

export interface Unpacked {
  /** Bytes taken by whole commands. */
  consumed: number;
  made: number;
  /** One for each kind that occurs, in stream order. */
  faults: Fault[];
}

export function noteFault(
  faults: Fault[],
  kind: FaultKind,
  offset: number,
  length: number,
  pixel: number,
  count: number,
): void {
  const earlier = faults.find((fault) => fault.kind === kind);
  if (!earlier) {
    faults.push({ kind, offset, length, pixel, count, repeats: 0, lastPixel: pixel });
    return;
  }
  earlier.repeats++;
  earlier.lastPixel = pixel;
}
