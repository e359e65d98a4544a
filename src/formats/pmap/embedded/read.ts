import { toHex } from "../../../core/bytes.js";
import { endOf, findNode, type Node } from "../../../core/node.js";
import type { ReadContext } from "../../../core/read-context.js";
import { plural } from "../../../core/wording.js";
import { pngFindings } from "../../png/findings.js";
import { joinNeighbours, type PngStructure, readStructure } from "../../png/structure.js";
import { type ChunkText, readText, type TextChunkType } from "../../png/text.js";
import { pngTree } from "../../png/tree.js";
import type { PngChunk } from "../../png/walk.js";
import { embeddedFindings, pmapFindings } from "../findings.js";
import type { PmapMeta } from "../meta.js";
import { type MapReading, mayHaveLostPixels, readMap, TEXT_FORM } from "../read-map.js";
import type { Scan } from "../scan/scan.js";
import { mapNodes } from "../tree.js";
import { checkAgreement, trustConfirmed } from "./agreement.js";
import { isMapChunk, KEYWORD, mapTextOf } from "./map-chunk.js";

/** The hex strings are made on request, since a check of the file never needs them. */
function surroundings(bytes: Uint8Array, chunk: PngChunk, { compressed }: ChunkText): PmapMeta["png"] {
  const [before, after] = [bytes.slice(0, chunk.offset), bytes.slice(endOf(chunk))];
  return {
    chunkType: chunk.type as TextChunkType,
    compressed,
    get before() {
      return toHex(before);
    },
    get after() {
      return toHex(after);
    },
  };
}

/** What a damaged chunk did to the map in it. The chunk's fault is the cause, so this is no finding of its own. */
function consequence({ faults, text }: Scan): string {
  const first = faults.kept.find(({ kind }) => kind.severity === "error");
  if (!first) return "";
  const { line, column } = text.placeFinder()(first.from);
  return `; at line ${line}, column ${column} of its map, ${first.message}`;
}

function reportMap(
  reading: MapReading,
  chunk: PngChunk,
  content: ChunkText,
  png: PngStructure,
  context: ReadContext,
): void {
  const { scan, picture } = reading;
  const where = context.span(chunk.offset, chunk.length);
  const chunkFault = png.faults.find((fault) => fault.chunk === chunk);
  if (chunkFault) {
    chunkFault.message += consequence(scan);
    if (picture && chunk.state !== "cut") trustConfirmed(picture, png, context);
  } else if (content.problem) {
    context.report(embeddedFindings.noMap, where, `the PMAP chunk is broken: ${content.problem}`);
  } else {
    scan.faults.report(scan.text, context, (kind) => kind !== pmapFindings.noPixels);
    if (picture?.meta.lineEnding === "\r") {
      context.report(embeddedFindings.bareCr, where, "the map's lines end in CR, which PyPalette refuses inside a PNG");
    }
    if (picture && !mayHaveLostPixels(scan)) checkAgreement(picture, png, where, context);
    if (scan.faults.countOf(pmapFindings.noPixels) > 0) {
      context.report(embeddedFindings.disagreement, where, "the map lists none of the PNG's pixels");
    }
  }
}

function showMap(chunkNode: Node | undefined, scan: Scan): void {
  const holder = chunkNode && (findNode(chunkNode, "body.text") ?? findNode(chunkNode, "body"));
  if (!holder) return;
  holder.value = `a palette map of ${plural(scan.list.count, "position")}`;
  if (scan.text.packedIn) return;
  // The body of a cut or misframed chunk has no fields of its own.
  const keyword = { name: "keyword", offset: holder.offset, length: scan.text.base - holder.offset, value: KEYWORD };
  holder.children = [...(keyword.length > 0 ? [keyword] : []), ...mapNodes(scan)];
}

function readMapChunk(bytes: Uint8Array, chunk: PngChunk, png: PngStructure, context: ReadContext): Scan | undefined {
  const content = readText(chunk);
  if (content.overflows) {
    const message = `the map inflates to more than ${plural(content.text.length, "byte")}`;
    context.report(pngFindings.textLimit, context.span(chunk.offset, chunk.length), message);
    return undefined;
  }
  const reading = readMap(mapTextOf(chunk, content, context.base), TEXT_FORM, context);
  reportMap(reading, chunk, content, png, context);
  const { scan, picture } = reading;
  if (picture) {
    const meta = { ...picture.meta, png: surroundings(bytes, chunk, content) };
    context.addImage({ ...picture, meta, description: `${picture.description} in a ${chunk.type} chunk` });
  }
  return scan;
}

export function readEmbedded(bytes: Uint8Array, context: ReadContext): Node | undefined {
  const png = readStructure(bytes);
  const [chunk, second] = png.chunks.filter(isMapChunk);
  const scan = chunk && readMapChunk(bytes, chunk, png, context);
  for (const { kind, span, message } of joinNeighbours(png.faults))
    context.report(kind, context.span(span.offset, span.length), message);
  if (second) {
    const where = context.span(second.offset, second.length);
    context.report(embeddedFindings.severalMaps, where, "this is a second PMAP chunk; only the first is read");
  }
  if (!chunk && !png.faults.some(({ kind }) => kind.severity === "error")) {
    context.report(embeddedFindings.noMap, context.span(0, 0), "the PNG has no text chunk with the keyword PMAP");
  }
  if (!context.wantsTree) return undefined;
  const tree = pngTree(png, context);
  if (scan) showMap(findNode(tree, `chunks.${png.chunks.indexOf(chunk)}`), scan);
  return tree;
}
