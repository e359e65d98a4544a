import { verdictOf } from "../core/finding.js";
import type { DecodedImage } from "../core/image.js";
import type { Span } from "../core/node.js";
import type { DecodeOptions, InspectOptions } from "../core/options.js";
import { Examination } from "./evidence/examination.js";
import { type Decoded, decode, type Inspected, inspect } from "./read.js";

export interface EvidenceOptions {
  /** Ranges of the file that the disk did not give up, in order, as a ddrescue mapfile lists them. */
  unread?: readonly Span[];
}

function withEvidence<Result extends Decoded>(
  read: (bytes: Uint8Array, options: InspectOptions) => Result,
  bytes: Uint8Array,
  { unread = [], ...options }: InspectOptions & EvidenceOptions,
): Result {
  const examination = new Examination(bytes, options, unread);
  const images: DecodedImage[] = [];
  const onImage = (image: DecodedImage, index: number): void => {
    examination.see(image, index);
    if (options.onImage) options.onImage(image, index);
    else images.push(image);
  };
  const result = read(bytes, { ...options, onImage });
  const findings = examination.conclude(result.findings);
  return { ...result, verdict: verdictOf(result.format !== null, findings), findings, images };
}

/** `decode`, with the evidence of damage that breaks no rule of the format. */
export function check(bytes: Uint8Array, options: DecodeOptions & EvidenceOptions = {}): Decoded {
  return withEvidence(decode, bytes, options);
}

/** `inspect`, with the same evidence. */
export function checkWithTree(bytes: Uint8Array, options: InspectOptions & EvidenceOptions = {}): Inspected {
  return withEvidence(inspect, bytes, options);
}
