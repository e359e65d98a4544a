import { isAllZero, toHex } from "../../core/bytes.js";
import type { Node, Span } from "../../core/node.js";
import type { ReadContext } from "../../core/read-context.js";
import { plural } from "../../core/wording.js";
import { GarminBitmapSpec } from "../../generated/specs/garmin_bitmap.js";
import { type Body, hasSizeExcess, readRawBody, type Source } from "./body.js";
import { type ColorChoice, type ColorClues, chooseColorMode, type Siblings } from "./color-choice.js";
import { type ColorMode, colorModelOf, colorModeNamed } from "./color-modes.js";
import { withSpellings } from "./encode/spellings.js";
import { garminFindings } from "./findings.js";
import { checkHeader, checkSignature, type Header, headerOf } from "./header.js";
import { hasAlphaMap, isCompressed } from "./layout.js";
import { readLzwBody } from "./lzw/read-body.js";
import type { GarminMeta } from "./meta.js";
import { effectOf, type Picture, readPicture } from "./picture.js";
import { fitStream, labelHeader, labelMap } from "./tree.js";

/** The program around a block. Bytes after the block are then none of the block's business. */
export interface Host {
  /** Its sections have the lengths that they state, so it has gained no bytes. */
  isSound: boolean;
  siblings(): Siblings;
  /** Is told of the colour mode in place of a note for each bitmap. */
  onColorChoice(choice: ColorChoice): void;
}

export interface ReadBlock {
  tree?: Node;
  length: number;
}

export function noteColorChoice(
  { mode, reason }: ColorChoice,
  span: Span,
  context: ReadContext,
  whose = "colours",
): void {
  const message = `${whose} are read as ${mode.name}, judging by ${reason}; --color-mode overrides this`;
  context.report(garminFindings.colorMode, span, message);
}

function readBody(source: Source): Body | undefined {
  return isCompressed(source.header) ? readLzwBody(source) : readRawBody(source);
}

function cluesOf({ flags, bpp }: Header, { map, pixels }: Picture, { lzw }: Body): ColorClues {
  // The byte map rules most values out without a pass over the pixels.
  const listed = bpp === 8 ? lzw?.byteMap.match(/../g)?.map((pair) => Number.parseInt(pair, 16)) : undefined;
  return { flags, bpp, map, uses: (value) => listed?.includes(value) !== false && pixels.includes(value) };
}

/** What a block gives away of its watch. Its findings go to `context` too. */
export function readClues(bytes: Uint8Array, context: ReadContext): ColorClues | undefined {
  const parsed = context.parse(GarminBitmapSpec, "garmin_bitmap");
  const header = headerOf(parsed);
  if (!header || !checkHeader(header, parsed, context)) return undefined;
  const source: Source = { bytes, header, parsed, context };
  const body = readBody(source);
  return body && cluesOf(header, readPicture(source, body), body);
}

function reportEnd({ bytes, header, parsed, context }: Source, body: Body, host?: Host): void {
  const { fault, end } = body;
  if (fault) {
    const { text, pixels } = effectOf(header, body);
    context.report(fault.kind, fault.span, `${fault.cause}; ${text}`, { pixels });
    return;
  }
  if (hasSizeExcess(header, end)) {
    const message = "the size field is 4 too large, as API 2.2 writes it; nothing is missing";
    context.report(garminFindings.sizeExcess, parsed.locate("len_block"), message);
  }
  if (host || end === bytes.length) return;
  const extra = plural(bytes.length - end, isAllZero(bytes.subarray(end)) ? "zero byte" : "byte");
  context.report(garminFindings.trailingData, context.span(end, bytes.length - end), `${extra} after the block`);
}

function colorModeFor({ header, context }: Source, picture: Picture, body: Body, host?: Host): ColorMode {
  if (context.options.colorMode !== undefined) return colorModeNamed(context.options.colorMode);
  const choice = chooseColorMode(cluesOf(header, picture, body), host?.siblings);
  if (host) host.onColorChoice(choice);
  else noteColorChoice(choice, context.span(0, 0), context);
  return choice.mode;
}

function describe(header: Header, mode: ColorMode): string {
  const map = header.mapEntries > 0 && `${header.mapEntries}-entry map`;
  const parts = [
    `${header.bpp} bpp ${mode.name}`,
    map,
    hasAlphaMap(header) && "alpha map",
    isCompressed(header) && "LZW",
  ];
  return parts.filter(Boolean).join(", ");
}

function addImage(source: Source, body: Body, tree: Node | undefined, host?: Host): void {
  const { bytes, header, context } = source;
  const { width, height, bpp, stride, flags, paddedWidth } = header;
  const picture = readPicture(source, body);
  const { map, pixels, alpha, trust, padding } = picture;
  const mode = colorModeFor(source, picture, body, host);
  const { model, palette } = colorModelOf(mode, bpp, map);
  if (tree && palette) labelMap(tree, palette);
  const meta: GarminMeta = { colorMode: mode.name, width, bpp, stride, flags, map };
  if (paddedWidth !== undefined) meta.paddedWidth = paddedWidth;
  if (padding !== undefined) meta.padding = padding;
  if (hasSizeExcess(header, body.end)) meta.sizeExcess = true;
  if (body.lzw) meta.lzw = body.lzw;
  if (!host && !body.fault && body.end < bytes.length) meta.trailer = toHex(bytes.subarray(body.end));
  const image = { width, height: body.rows, pixels, model, palette, alpha, premultiplied: alpha && true };
  context.addImage({
    ...image,
    length: host ? body.end : bytes.length,
    claimedHeight: body.rows < height ? height : undefined,
    trust,
    description: describe(header, mode),
    streams: body.streams,
    packets: body.packets,
    meta: withSpellings(meta, image),
  });
}

export function readBlock(bytes: Uint8Array, context: ReadContext, host?: Host): ReadBlock {
  const parsed = context.parse(GarminBitmapSpec, "garmin_bitmap");
  const tree = context.wantsTree ? parsed.tree() : undefined;
  const header = headerOf(parsed);
  checkSignature(parsed, context);
  if (!header) {
    const message = `the data ends after ${plural(bytes.length, "byte")}, inside ${parsed.brokenField().name}; all pixels are missing`;
    context.report(garminFindings.headerTruncated, context.end, message);
    return { tree, length: bytes.length };
  }
  if (tree) labelHeader(tree, header);
  const source: Source = { bytes, header, parsed, context, hasSlack: host?.isSound };
  const body = checkHeader(header, parsed, context) ? readBody(source) : undefined;
  if (!body) return { tree, length: bytes.length };
  if (tree) fitStream(tree, body);
  reportEnd(source, body, host);
  if (body.rows > 0) addImage(source, body, tree, host);
  return { tree, length: body.end };
}
