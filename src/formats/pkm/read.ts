import { toHex } from "../../core/bytes.js";
import type { Parsed } from "../../core/kaitai/parse.js";
import { annotate, findNode, type Node } from "../../core/node.js";
import { labelColors } from "../../core/palette.js";
import type { ReadContext } from "../../core/read-context.js";
import { plural } from "../../core/wording.js";
import { type Grafx2Pkm, Grafx2PkmSpec } from "../../generated/specs/grafx2_pkm.js";
import { pkmFindings } from "./findings.js";
import { checkMarkers, checkPalette, checkSignature, expandPalette } from "./header.js";
import type { PkmMeta } from "./meta.js";
import { labelFields, readPostHeader } from "./post-header.js";
import { checkStream, firstShifted, trustOf } from "./stream-checks.js";
import { PKM_PACKETS, unpackPkm } from "./unpack.js";

type WholeHeader = Parsed<Grafx2Pkm> & { complete: true };

function readPicture(parsed: WholeHeader, tree: Node | undefined, context: ReadContext): void {
  const file = parsed.value;
  const { width, height, pixelData, byteMarker, wordMarker } = file;
  const start = parsed.length - pixelData.length;
  const total = width * height;
  const palette = expandPalette(file.palette.rgb);
  const faultyColors = checkPalette(parsed, file.palette.rgb, context);
  const fields = readPostHeader(start - file.lenPostHeader, start, context);
  if (tree) labelColors(findNode(tree, "palette.colors"), palette);
  if (total === 0) {
    const where = parsed.locate(width === 0 ? "width" : "height");
    context.report(pkmFindings.zeroSize, where, `the picture is ${width}x${height}, so no pixel can be placed`);
    return;
  }
  const countYield = (): number => unpackPkm(pixelData, file, total, new Uint8Array(0)).made;
  const rows = context.allowRows(width, height, () => parsed.locate("width"), countYield);
  if (rows === undefined) return;

  const pixels = context.allocate8(width * rows);
  const packets = context.packetLog(PKM_PACKETS, start);
  const unpacked = unpackPkm(pixelData, file, total, pixels, packets);
  const length = unpacked.made < total ? pixelData.length : unpacked.consumed;
  const shifted = firstShifted(file, pixels, unpacked);
  checkStream(file, start, unpacked, shifted, context);
  annotate(tree, "pixel_data", { length, value: plural(Math.min(unpacked.made, total), "pixel") });
  if (unpacked.made < total) annotate(tree, "pixel_data", { broken: true });
  if (rows === 0) return;

  const trailer = unpacked.made === total ? toHex(pixelData.subarray(length)) : "";
  context.addImage({
    width,
    height: rows,
    claimedHeight: rows < height ? height : undefined,
    pixels,
    model: "indexed",
    palette,
    trust: trustOf(pixels, total, unpacked, shifted, faultyColors),
    description: "256 colours, run-length packed",
    streams: [context.span(start, length)],
    packets,
    meta: { byteMarker, wordMarker, fields, trailer } satisfies PkmMeta,
  });
}

export function readPkm(bytes: Uint8Array, context: ReadContext): Node | undefined {
  const parsed = context.parse(Grafx2PkmSpec, "grafx2_pkm");
  const tree = context.wantsTree ? parsed.tree() : undefined;
  checkSignature(parsed, context);
  if (parsed.complete) {
    checkMarkers(parsed, context);
    readPicture(parsed, tree, context);
  } else {
    const message = `the data ends after ${plural(bytes.length, "byte")}, inside ${parsed.brokenField().name}; all pixels are missing`;
    context.report(pkmFindings.headerTruncated, context.end, message);
  }
  if (tree) labelFields(tree, bytes, context.base);
  return tree;
}
