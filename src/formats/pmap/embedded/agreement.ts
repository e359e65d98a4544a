import { colorName } from "../../../core/color.js";
import { UsageError } from "../../../core/errors.js";
import { generalFindings } from "../../../core/general-findings.js";
import type { Image } from "../../../core/image.js";
import type { Span } from "../../../core/node.js";
import type { ReadContext } from "../../../core/read-context.js";
import { doubt, Trust } from "../../../core/trust.js";
import { grouped, pixelName, plural } from "../../../core/wording.js";
import { pngFindings } from "../../png/findings.js";
import { ownPicture } from "../../png/picture.js";
import type { PngStructure } from "../../png/structure.js";
import { readHeader } from "../../png-image/header.js";
import { embeddedFindings } from "../findings.js";
import type { Size } from "../position-list.js";
import { compare, sameSize } from "./compare.js";

/** The size in the PNG's header, if that is sound. */
export function pngSize({ chunks: [first], faults }: PngStructure): Size | undefined {
  const isSound = first?.type === "IHDR" && !faults.some(({ chunk }) => chunk === first);
  const header = isSound ? readHeader(first.body) : undefined;
  return typeof header === "object" ? header : undefined;
}

function decodePixels(png: PngStructure, context: ReadContext): Image | undefined {
  const chunk = png.chunks.find(({ type }) => type === "IDAT") ?? png.chunks[0]!;
  const where = context.span(chunk.offset, chunk.length);
  try {
    const { image, faults = [] } = ownPicture(png, context.options.maxPixels) ?? {};
    if (faults.length === 0) return image;
    const isExplained = png.faults.some(({ kind }) => kind.severity === "error");
    if (!isExplained) context.report(pngFindings.pixels, where, `in the PNG's own picture, ${faults[0]!.message}`);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    context.report(generalFindings.tooManyPixels, where, error.message);
  }
  return undefined;
}

const trustIn = (map: Image): Uint8Array => (map.trust ??= new Uint8Array(map.pixels.length));

/** Holds a sound map against the PNG's own pixels, and lowers its trust where they differ. */
export function checkAgreement(map: Image, png: PngStructure, where: Span, context: ReadContext): void {
  const size = pngSize(png);
  if (size && !sameSize(size, map)) {
    const message = `the map's picture is ${map.width}x${map.height}, but the PNG's is ${size.width}x${size.height}`;
    context.report(embeddedFindings.disagreement, where, `${message}; one of them was changed later`);
    doubt(trustIn(map), 0, map.pixels.length);
    return;
  }
  const pixels = decodePixels(png, context);
  if (!pixels || !sameSize(pixels, map)) return;
  const { differing, first, translucent } = compare(map, pixels, (pixel) => doubt(trustIn(map), pixel, pixel + 1));
  if (first) {
    const example = `${pixelName(first.pixel, map.width)} is ${colorName(first.inMap)} in the map and ${colorName(first.inPng)} in the PNG`;
    const message = `the map and the PNG differ in ${grouped(differing)} of ${plural(map.pixels.length, "pixel")}: ${example}`;
    context.report(embeddedFindings.disagreement, where, message, { pixels: { first: first.pixel, count: 1 } });
  } else if (translucent > 0) {
    context.report(embeddedFindings.alpha, where, `the map drops the alpha of ${plural(translucent, "pixel")}`);
  }
}

/** For a map whose chunk was changed: only what the PNG's own pixels confirm is trusted. */
export function trustConfirmed(map: Image, png: PngStructure, context: ReadContext): void {
  const size = pngSize(png);
  const pixels = size && sameSize(size, map) ? decodePixels(png, context) : undefined;
  const trust = trustIn(map);
  if (!pixels || !sameSize(pixels, map)) {
    doubt(trust, 0, trust.length);
    return;
  }
  for (let pixel = 0; pixel < trust.length; pixel++) if (trust[pixel] === Trust.doubtful) trust[pixel] = Trust.trusted;
  compare(map, pixels, (pixel) => doubt(trust, pixel, pixel + 1));
}
