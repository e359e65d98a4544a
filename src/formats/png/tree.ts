import { annotate, endOf, findNode, type Node } from "../../core/node.js";
import type { ReadContext } from "../../core/read-context.js";
import { hex, plural } from "../../core/wording.js";
import { PngSpec } from "../../generated/specs/png.js";
import { PNG_SIGNATURE } from "../png-image/chunks.js";
import { faultyChunks, type PngStructure } from "./structure.js";
import { CHUNK_HEADER_SIZE, type PngChunk } from "./walk.js";

function chunkNode(chunk: PngChunk, name: string, isFaulty: boolean, context: ReadContext): Node {
  const { offset, length, type, body } = chunk;
  const span = context.span(offset, length);
  if (!type) return { name, ...span, doc: "No chunk can be read here.", broken: true };
  if (chunk.state !== "framed") {
    const header = { ...context.parse(PngSpec, "chunk_header", offset, endOf(chunk)).tree(), name: "header" };
    const rest = context.span(offset + header.length, length - header.length);
    return { name, ...span, value: type, broken: true, children: [header, { name: "body", ...rest, broken: true }] };
  }
  const node: Node = { ...context.parse(PngSpec, "chunk", offset, endOf(chunk)).tree(), name, ...span, value: type };
  node.meaning = plural(body.length, "byte");
  const crc = findNode(node, "crc");
  if (crc) crc.meaning = `${hex(Number(crc.value), 8)}, ${isFaulty ? "wrong" : "correct"}`;
  // A field that a short body breaks in reaches to the end of the chunk, over the checksum.
  else annotate(node, "body", { ...context.span(offset + CHUNK_HEADER_SIZE, body.length), children: undefined });
  return node;
}

/** The signature and the chunks as they were found, which a parse of the whole file would miss after damage. */
export function pngTree(png: PngStructure, context: ReadContext): Node {
  const { chunks } = png;
  const start = chunks[0]?.offset ?? PNG_SIGNATURE.length;
  const root = context.parse(PngSpec, "png", 0, Math.min(start, PNG_SIGNATURE.length)).tree();
  const magic = findNode(root, "magic")!;
  const faulty = faultyChunks(png);
  const items = chunks.map((chunk, index) => chunkNode(chunk, String(index), faulty.has(chunk), context));
  const list = chunks.length > 0 && context.span(start, endOf(chunks.at(-1)!) - start);
  const doc = findNode(root, "chunks")?.doc;
  return {
    ...root,
    broken: undefined,
    children: list ? [magic, { name: "chunks", ...list, doc, children: items }] : [magic],
  };
}
