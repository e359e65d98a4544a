import KaitaiStream from "kaitai-struct/KaitaiStream.js";
import { toHex } from "../../core/bytes.js";
import type { ReadContext } from "../../core/read-context.js";
import { userSpecFindings } from "./findings.js";
import { bufferOf, LimitReached, OutOfStream, startOf, UnpackingFailed } from "./guarded-stream.js";
import type { Failure } from "./user-tree.js";

const LONGEST_PATH = 120;
const LONGEST_BYTES = 16;

const isBytes = (value: unknown): value is Uint8Array | number[] => value instanceof Uint8Array || Array.isArray(value);

function shown(value: unknown): string {
  if (!isBytes(value)) return typeof value === "string" ? `"${value.slice(0, LONGEST_PATH)}"` : String(value);
  return toHex(Uint8Array.from(value.slice(0, LONGEST_BYTES)), " ") + (value.length > LONGEST_BYTES ? " …" : "");
}

/** What a `valid` or `contents` rule wanted; undefined for any other error. */
function brokenRule(error: unknown): string | undefined {
  if (error instanceof KaitaiStream.ValidationNotEqualError)
    return `is ${shown(error.actual)}, not ${shown(error.expected)}`;
  if (error instanceof KaitaiStream.ValidationLessThanError)
    return `is ${shown(error.actual)}, below the least, ${shown(error.min)}`;
  if (error instanceof KaitaiStream.ValidationGreaterThanError)
    return `is ${shown(error.actual)}, above the greatest, ${shown(error.max)}`;
  if (error instanceof KaitaiStream.ValidationNotAnyOfError || error instanceof KaitaiStream.ValidationNotInEnumError) {
    return `is ${shown(error.actual)}, which is none of the allowed values`;
  }
  return error instanceof KaitaiStream.ValidationExprError
    ? `is ${shown(error.actual)}, which fails its rule`
    : undefined;
}

function reachesEndOfFile({ stream }: OutOfStream, bytes: Uint8Array): boolean {
  return (
    stream !== undefined &&
    bufferOf(stream) === bytes.buffer &&
    startOf(stream) === bytes.byteOffset &&
    stream.size === bytes.length
  );
}

/** Turns the exceptions of a user's parser into findings. All that a cut takes away is one error. */
export function reportFailures(failures: readonly Failure[], bytes: Uint8Array, context: ReadContext): void {
  const raisedOnce = new Set<string>();
  for (const { error, path, node, isInstance } of failures) {
    const field = path.length > LONGEST_PATH ? `…${path.slice(-LONGEST_PATH)}` : path || "the file";
    const rule = brokenRule(error);
    const message = error instanceof Error ? error.message : String(error);
    if (error instanceof LimitReached || (error instanceof OutOfStream && reachesEndOfFile(error, bytes))) {
      const isLimit = error instanceof LimitReached;
      const kind = isLimit ? userSpecFindings.tooMuchWork : userSpecFindings.truncated;
      const text = isLimit ? `at ${field}, ${message}` : `the file ends too soon: ${field} ${message}`;
      if (!raisedOnce.has(kind.code)) context.report(kind, isLimit ? node : context.end, text);
      raisedOnce.add(kind.code);
    } else if (error instanceof OutOfStream) {
      context.report(userSpecFindings.overrun, node, `${field} ${message}${error.stream ? " in its substream" : ""}`);
    } else if (rule) {
      const isContents = error instanceof KaitaiStream.ValidationNotEqualError && isBytes(error.expected);
      context.report(isContents ? userSpecFindings.contents : userSpecFindings.invalid, node, `${field} ${rule}`);
    } else if (error instanceof UnpackingFailed) {
      context.report(userSpecFindings.process, node, `${field} cannot be unpacked: ${message}`);
    } else {
      const reason = error instanceof KaitaiStream.UndecidedEndiannessError ? "no case gives the byte order" : message;
      context.report(
        isInstance ? userSpecFindings.instance : userSpecFindings.expression,
        node,
        `${field} cannot be worked out: ${reason}`,
      );
    }
  }
}
