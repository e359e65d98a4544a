// A writer's rule fixes every packet. Damage that leaves a stream legal seldom leaves it as the rule would have it.
import { firstDifference } from "../../core/bytes.js";
import { UsageError } from "../../core/errors.js";
import type { Image } from "../../core/image.js";
import { plural } from "../../core/wording.js";
import { noteExactWriter } from "../../core/writer-match.js";
import type { Clue } from "./clue.js";
import { evidenceFindings } from "./findings.js";
import { type Comparison, compare } from "./packet-comparison.js";
import type { Subject } from "./subject.js";

/** A writer that is not the file's mostly shows it in this share of the rows. */
const TRIAL_SHARE = 8;
const FEWEST_TRIAL_ROWS = 8;

function rewrite({ format }: Subject, image: Image, writer: string): Uint8Array | undefined {
  try {
    return format.encoder?.write(image, { writer });
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

function failsTrial(subject: Subject, writer: string): boolean {
  const { width, model, palette, premultiplied, format, meta, pixels, alpha } = subject.image;
  const height = Math.floor(subject.image.height / TRIAL_SHARE);
  if (height < FEWEST_TRIAL_ROWS) return false;
  const planes = { pixels: pixels.subarray(0, width * height), alpha: alpha?.subarray(0, width * height) };
  const top = rewrite(subject, { width, height, model, palette, premultiplied, format, meta, ...planes }, writer);
  return top !== undefined && compare(subject, writer, top, width * (height - 1)).isScattered;
}

/** The format's first writer is the most likely, unless the start of the stream already speaks against it. */
function likeliestFirst({ format: { encoder }, image, bytes }: Subject): readonly string[] {
  const [first, second, ...rest] = encoder?.writers ?? [];
  if (!first || !second || encoder?.earlyDifference?.(image, bytes, first) === undefined) return encoder?.writers ?? [];
  return [second, first, ...rest];
}

/** Undefined when some writer gives exactly the file's bytes. The likeliest writer skips the trial. */
export function unusualPackets(subject: Subject): Clue[] | undefined {
  const { image, bytes } = subject;
  const rewritings = new Map<string, Uint8Array>();
  for (const [index, writer] of likeliestFirst(subject).entries()) {
    const rewritten = index > 0 && failsTrial(subject, writer) ? undefined : rewrite(subject, image, writer);
    if (rewritten && firstDifference(bytes, rewritten) === undefined) {
      noteExactWriter(image, writer);
      return undefined;
    }
    if (rewritten) rewritings.set(writer, rewritten);
  }
  const [best] = Array.from(rewritings, ([writer, other]) => compare(subject, writer, other, image.pixels.length))
    .filter(({ followsWriter }) => followsWriter)
    .sort((a, b) => a.places.length - b.places.length || b.agreeing - a.agreeing);
  return best ? cluesOf(best) : [];
}

function cluesOf({ writer, places, agreeing }: Comparison): Clue[] {
  const seen = `the packing here is not what the ${writer} writer makes, although ${plural(agreeing, "other packet")} are`;
  return places.map(({ offset, length }) => ({ kind: evidenceFindings.unusualPackets, offset, length, seen }));
}
