import { startsWith, toHex } from "../../core/bytes.js";
import type { Entry } from "../../core/format.js";
import type { Node } from "../../core/node.js";
import type { ReadContext } from "../../core/read-context.js";
import { plural } from "../../core/wording.js";
import { GarminPrgSpec } from "../../generated/specs/garmin_prg.js";
import { prgFindings } from "./findings.js";
import { PACKED_HEADER_SIZE, PACKED_SIGNATURE } from "./resources.js";

const STATED_HEADER_SIZE = 16;

/** Reads a packed picture, which is all of the context's bytes at most. `isCut` leaves a cut for the caller to report. */
export function readPackedImage(
  bytes: Uint8Array,
  context: ReadContext,
  isCut: boolean,
): { tree?: Node; entry?: Entry } {
  const parsed = context.parse(GarminPrgSpec, "packed_image");
  const tree = context.wantsTree ? parsed.tree() : undefined;
  const report = (field: string, message: string): void =>
    context.report(prgFindings.packedImage, parsed.locate(field), message);
  const { magic, lenHeader, lenFile } = parsed.value;
  const file = bytes.subarray(PACKED_HEADER_SIZE, parsed.length);
  const isPng = startsWith(file, [0x89, 0x50, 0x4e, 0x47]);
  if (!parsed.complete) {
    if (!isCut)
      report("len_file", `the picture claims ${plural(lenFile ?? 0, "byte")}, but has room for ${file.length}`);
  } else if (!startsWith(bytes, PACKED_SIGNATURE)) {
    report("magic", `the signature is ${toHex(magic!, " ")}, not ${toHex(PACKED_SIGNATURE, " ")}`);
  } else if (!isPng) {
    const message = `the packed data starts with ${toHex(file.subarray(0, 4), " ")}, which is no PNG; it is not checked`;
    context.report(prgFindings.packedKind, parsed.locate("file"), message);
  } else if (lenHeader !== STATED_HEADER_SIZE) {
    report("len_header", `the header gives its length as ${lenHeader}, not ${STATED_HEADER_SIZE}`);
  }
  if (file.length === 0) return { tree };
  return { tree, entry: { ...context.span(PACKED_HEADER_SIZE, file.length), format: isPng ? "png" : undefined } };
}
