import { asciiBytes, startsWith, toHex } from "../../core/bytes.js";
import type { Entry } from "../../core/format.js";
import type { Parsed } from "../../core/kaitai/parse.js";
import { annotate, findNode, type Node, type Span } from "../../core/node.js";
import type { ReadContext } from "../../core/read-context.js";
import { grouped, plural } from "../../core/wording.js";
import { type GarminPrgPackedImage, GarminPrgSpec } from "../../generated/specs/garmin_prg.js";
import { resembles } from "../garmin/format.js";
import { readStructure } from "../png/structure.js";
import { pngTree } from "../png/tree.js";
import { PNG_SIGNATURE } from "../png-image/chunks.js";
import { readHeader } from "../png-image/header.js";
import { prgFindings } from "./findings.js";
import { PACKED_HEADER_SIZE, PACKED_SIGNATURE } from "./resources.js";

const STATED_HEADER_SIZE = 16;
const FIRST_CHUNK_TYPE = { offset: 12, bytes: asciiBytes("IHDR") };

type Packed = Parsed<GarminPrgPackedImage> & { complete: true };

const seemsPng = (file: Uint8Array): boolean =>
  resembles(file, PNG_SIGNATURE, 4) || startsWith(file, FIRST_CHUNK_TYPE.bytes, FIRST_CHUNK_TYPE.offset);

function headerFault({ value, locate }: Packed): [Span, string] | undefined {
  const { magic, lenHeader, file } = value;
  if (!startsWith(magic, PACKED_SIGNATURE)) {
    return [locate("magic"), `the signature is ${toHex(magic, " ")}, not ${toHex(PACKED_SIGNATURE, " ")}`];
  }
  if (file.length === 0) return [locate("len_file"), "the packed file is empty"];
  if (lenHeader === STATED_HEADER_SIZE || !seemsPng(file)) return undefined;
  return [locate("len_header"), `the header gives its length as ${lenHeader}, not ${STATED_HEADER_SIZE}`];
}

function checkPng({ value, locate }: Packed, tree: Node | undefined, context: ReadContext): void {
  const { file, width, height } = value;
  const structure = readStructure(file);
  const inside = context.within(context.format, file, PACKED_HEADER_SIZE, {});
  const fault = structure.faults.find(({ kind }) => kind.severity === "error");
  if (fault) {
    const span = inside.span(fault.span.offset, fault.span.length);
    context.report(prgFindings.packedImage, span, `in its PNG, ${fault.message}`);
  } else {
    const png = readHeader(structure.chunks[0]!.body);
    if (typeof png !== "string" && (png.width !== width || png.height !== height)) {
      const message = `the header says ${width}x${height}, but its PNG is ${png.width}x${png.height}`;
      context.report(prgFindings.packedImage, locate(png.width === width ? "height" : "width"), message);
    }
  }
  if (tree) annotate(tree, "file", { value: "PNG", children: pngTree(structure, inside).children });
}

function check(parsed: Packed, tree: Node | undefined, context: ReadContext): void {
  const { file } = parsed.value;
  const fault = headerFault(parsed);
  if (fault) context.report(prgFindings.packedImage, ...fault);
  else if (seemsPng(file)) checkPng(parsed, tree, context);
  else {
    const message = `the packed data starts with ${toHex(file.subarray(0, 4), " ")}, which is no PNG; it is not checked`;
    context.report(prgFindings.packedKind, parsed.locate("file"), message);
  }
}

/** Reads the packed picture that `bytes` start with. */
export function readPackedImage(bytes: Uint8Array, context: ReadContext): { tree?: Node; entry?: Entry } {
  const parsed = context.parse(GarminPrgSpec, "packed_image");
  const tree = context.wantsTree ? parsed.tree() : undefined;
  const { lenFile, width, height } = parsed.value;
  const file = bytes.subarray(PACKED_HEADER_SIZE, parsed.length);
  if (parsed.complete) check(parsed, tree, context);
  else {
    const part = lenFile === undefined ? "its header" : `${grouped(file.length)} of its ${plural(lenFile, "byte")}`;
    context.report(prgFindings.packedImage, context.end, `the packed picture ends within ${part}`);
  }
  if (tree && findNode(tree, "file")) tree.meaning = `${width}x${height}`;
  if (file.length === 0) return { tree };
  const span = context.span(PACKED_HEADER_SIZE, file.length);
  return { tree, entry: seemsPng(file) ? { ...span, format: "png" } : span };
}
