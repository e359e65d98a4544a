import type { Span } from "../core/node.js";
import type { DecodeOptions, InspectOptions } from "../core/options.js";
import { type Decoded, decode, type Inspected, inspect } from "./read.js";

export interface EvidenceOptions {
  /** Ranges of the file that the disk did not give up, in order, as a ddrescue mapfile lists them. */
  unread?: readonly Span[];
}

/** `decode`, with the evidence of damage that breaks no rule of the format. */
export function check(bytes: Uint8Array, options: DecodeOptions & EvidenceOptions = {}): Decoded {
  return decode(bytes, options);
}

/** `inspect`, with the same evidence. */
export function checkWithTree(bytes: Uint8Array, options: InspectOptions & EvidenceOptions = {}): Inspected {
  return inspect(bytes, options);
}
