import { startsWith, toHex } from "../../core/bytes.js";
import type { FindingKind } from "../../core/finding.js";
import { endOf, type Span } from "../../core/node.js";
import { grouped, plural } from "../../core/wording.js";
import { PNG_SIGNATURE } from "../png-image/chunks.js";
import { pngFindings } from "./findings.js";
import { type PngChunk, passesCrc, walkChunks } from "./walk.js";

export interface StructureFault {
  kind: FindingKind;
  span: Span;
  message: string;
  chunk?: PngChunk;
}

export interface PngStructure {
  chunks: PngChunk[];
  faults: StructureFault[];
}

export const faultyChunks = ({ faults }: PngStructure): Set<PngChunk | undefined> =>
  new Set(faults.map(({ chunk }) => chunk));

function faultOf(bytes: Uint8Array, chunk: PngChunk): StructureFault | undefined {
  const { type, state, body, declared, offset, length } = chunk;
  const span = { offset, length };
  if (state === "cut") {
    const message = `the file ends inside ${type ? `a ${type} chunk` : "a chunk's header"}`;
    return { kind: pngFindings.truncated, span: { offset: bytes.length, length: 0 }, message, chunk };
  }
  if (state === "misframed") {
    const message = type
      ? `the ${type} chunk says it has ${plural(declared, "byte")}, but the next chunk follows after ${grouped(body.length)}`
      : `a stretch of ${plural(length, "byte")} is no chunk`;
    return { kind: pngFindings.framing, span, message, chunk };
  }
  if (passesCrc(bytes, chunk)) return undefined;
  return { kind: pngFindings.crc, span, message: `the ${type} chunk fails its checksum`, chunk };
}

function endingFault(bytes: Uint8Array, last: PngChunk | undefined): StructureFault | undefined {
  if (last && last.state !== "framed") return undefined;
  if (last?.type !== "IEND") {
    // An empty last chunk that fails its checksum is an IEND with a changed type, and reported already.
    if (last?.declared === 0 && !passesCrc(bytes, last)) return undefined;
    const message = "the file ends before its IEND chunk";
    return { kind: pngFindings.truncated, span: { offset: bytes.length, length: 0 }, message };
  }
  const span = { offset: endOf(last), length: bytes.length - endOf(last) };
  if (span.length === 0) return undefined;
  return { kind: pngFindings.trailingData, span, message: `${plural(span.length, "byte")} after the IEND chunk` };
}

function signatureFault(bytes: Uint8Array): StructureFault | undefined {
  const magic = bytes.subarray(0, PNG_SIGNATURE.length);
  if (startsWith(PNG_SIGNATURE, magic)) return undefined;
  const message = `the signature is ${toHex(magic, " ")}, not ${toHex(PNG_SIGNATURE, " ")}`;
  return { kind: pngFindings.signature, span: { offset: 0, length: magic.length }, message };
}

/** Damage that runs on from a chunk over the next one's header is one fault, at the first. */
export function joinNeighbours(faults: readonly StructureFault[]): StructureFault[] {
  const joined: StructureFault[] = [];
  for (const fault of faults) {
    const last = joined.at(-1);
    const runsOn = last?.chunk && fault.chunk?.type === "" && endOf(last.span) === fault.chunk.offset;
    if (!runsOn || fault.kind !== pngFindings.framing) joined.push({ ...fault });
    else {
      last.span = { offset: last.span.offset, length: last.span.length + fault.span.length };
      last.message += `, and after it ${fault.message}`;
    }
  }
  return joined;
}

/** A PNG's chunks, and what is wrong with its signature, framing and checksums. */
export function readStructure(bytes: Uint8Array): PngStructure {
  const chunks = [...walkChunks(bytes)];
  const faults = [
    signatureFault(bytes),
    ...chunks.map((chunk) => faultOf(bytes, chunk)),
    endingFault(bytes, chunks.at(-1)),
  ];
  return { chunks, faults: faults.filter((fault) => fault !== undefined) };
}
