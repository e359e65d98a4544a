import { type Finding, type Verdict, verdictOf } from "../core/finding.js";
import { makeFinding } from "../core/finding-list.js";
import type { Entry, FormatId } from "../core/format.js";
import { fillGaps } from "../core/gaps.js";
import { generalFindings } from "../core/general-findings.js";
import type { DecodedImage } from "../core/image.js";
import type { Node } from "../core/node.js";
import type { DecodeOptions, InspectOptions } from "../core/options.js";
import { FileState, ReadContext } from "../core/read-context.js";
import { type Detection, detect } from "./detect.js";
import { formatById } from "./registry.js";

export interface Decoded {
  format: FormatId | null;
  verdict: Verdict;
  findings: Finding[];
  images: DecodedImage[];
  /** The members of a container, pictures or not. */
  entries: Entry[];
}

export interface Inspected extends Decoded {
  tree: Node;
}

function chooseFormat(bytes: Uint8Array, { format, fileName }: DecodeOptions): Detection {
  if (format === undefined) return detect(bytes, fileName);
  return { format: typeof format === "string" ? formatById(format) : format };
}

function unrecognizedNote(bytes: Uint8Array, lookAlike: string | undefined): Finding {
  const start = { offset: 0, length: Math.min(bytes.length, 4) };
  if (lookAlike) return makeFinding(generalFindings.lookAlike, start, `this seems to be ${lookAlike}`);
  const message = bytes.length === 0 ? "the file is empty" : "the content matches no supported format";
  return makeFinding(generalFindings.unrecognized, start, message);
}

function read(input: Uint8Array, options: InspectOptions, wantsTree: boolean): [Decoded, Node | undefined] {
  if (!ArrayBuffer.isView(input)) throw new TypeError("expected the file's content as a Uint8Array");
  // One array type keeps the decompressors monomorphic, and a Buffer's `slice` would not copy.
  const bytes = new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  const { format, lookAlike } = chooseFormat(bytes, options);
  const file = new FileState(bytes.length, options, wantsTree);
  const tree = format?.read(bytes, new ReadContext(file, format, bytes));
  const findings = format ? file.findings.finish() : [unrecognizedNote(bytes, lookAlike)];
  const verdict = verdictOf(format !== undefined, findings);
  return [{ format: format?.id ?? null, verdict, findings, images: file.images, entries: file.entries }, tree];
}

/** Reads and checks a file. Bad data gives findings, never an exception. */
export function decode(bytes: Uint8Array, options: DecodeOptions = {}): Decoded {
  return read(bytes, options, false)[0];
}

/** Like `decode`, with a tree of fields whose leaves cover every byte. */
export function inspect(bytes: Uint8Array, options: InspectOptions = {}): Inspected {
  const [decoded, tree] = read(bytes, options, true);
  const root: Node = Object.assign({ name: "file" }, tree, { offset: 0, length: bytes.byteLength });
  return Object.assign(decoded, { tree: fillGaps(root) });
}
