import { ByteWriter } from "../../core/byte-writer.js";
import { fromHex } from "../../core/bytes.js";
import { blueOf, expand6, greenOf, packColor, redOf } from "../../core/color.js";
import { type Encoder, SMALLEST_WRITER } from "../../core/encoder.js";
import { UsageError } from "../../core/errors.js";
import type { DecodedImage, Image } from "../../core/image.js";
import { metaOf } from "../../core/meta.js";
import { paletteToRgb } from "../../core/palette.js";
import { toIndexed } from "../../core/to-indexed.js";
import { differenceInStream } from "../../core/writer-match.js";
import { CP437 } from "../../generated/cp437.js";
import { Grafx2PkmFieldId } from "../../generated/specs/grafx2_pkm.js";
import { SIGNATURE } from "./header.js";
import { type PkmField, pkmMetaSchema } from "./meta.js";
import { cheapestMarkers, packPkm, rarestMarkers } from "./pack.js";

const MAX_WORD = 0xffff;
const TRIAL_PIXELS = 4096;

const to6Bits = (component: number): number => expand6(component >> 2);

function encodeComment(comment: string): number[] {
  return Array.from(comment, (character) => {
    const byte = CP437.indexOf(character);
    if (byte < 0) throw new UsageError(`a PKM comment is code page 437, which has no "${character}"`);
    return byte;
  });
}

function writePostHeader(fields: readonly PkmField[]): Uint8Array {
  const out = new ByteWriter(64);
  const writeField = (id: number, body: readonly number[]): ByteWriter => out.u8(id).u8(body.length).bytes(body);
  for (const field of fields) {
    if ("comment" in field) writeField(Grafx2PkmFieldId.comment, encodeComment(field.comment));
    else if ("backColor" in field) writeField(Grafx2PkmFieldId.backColor, [field.backColor]);
    else if ("id" in field) writeField(field.id, field.body);
    else out.u8(Grafx2PkmFieldId.screenSize).u8(4).u16le(field.screenWidth).u16le(field.screenHeight);
  }
  if (out.length > MAX_WORD) throw new UsageError("the PKM fields take more than 65,535 bytes");
  return out.finish();
}

function defaultFields({ width, height }: Image, writer: string): PkmField[] {
  return writer === SMALLEST_WRITER ? [] : [{ screenWidth: width, screenHeight: height }, { backColor: 0 }];
}

function write(image: Image, { writer }: { writer: string }): Uint8Array {
  const meta = metaOf(image, ["pkm"], pkmMetaSchema);
  const { pixels, palette } = toIndexed(image);
  const markers = writer === SMALLEST_WRITER ? cheapestMarkers(pixels) : (meta ?? rarestMarkers(pixels));
  const postHeader = writePostHeader(meta?.fields ?? defaultFields(image, writer));
  const out = new ByteWriter(1024 + (pixels.length >> 2));
  out.bytes(SIGNATURE).u8(0).u8(markers.byteMarker).u8(markers.wordMarker).u16le(image.width).u16le(image.height);
  out.bytes(paletteToRgb(palette).map((component) => component >> 2));
  out.u16le(postHeader.length).bytes(postHeader);
  packPkm(pixels, markers, writer !== "unpacked", out);
  return out.bytes(fromHex(meta?.trailer ?? "")).finish();
}

/** The unpacked writer gives itself away within a few pixels, and is the slowest to run in full. */
function earlyDifference(image: DecodedImage, bytes: Uint8Array, writer: string): number | undefined {
  const meta =
    writer === "unpacked" && image.pixels.length > TRIAL_PIXELS ? metaOf(image, ["pkm"], pkmMetaSchema) : undefined;
  if (!meta) return undefined;
  const out = new ByteWriter(TRIAL_PIXELS);
  packPkm(image.pixels.subarray(0, TRIAL_PIXELS) as Uint8Array, meta, false, out);
  return differenceInStream(out.finish(), image, bytes);
}

export const pkmEncoder: Encoder = {
  writers: ["grafx2", "unpacked", SMALLEST_WRITER],
  holds: ({ model, palette, pixels, alpha }) =>
    model === "indexed" &&
    !alpha &&
    pixels instanceof Uint8Array &&
    palette?.length === 1024 &&
    palette.every((value, at) => value === (at % 4 === 3 ? 255 : to6Bits(value))),
  gamut: () => ({
    maxSide: MAX_WORD,
    maxColors: 256,
    nearest: (color) => packColor(to6Bits(redOf(color)), to6Bits(greenOf(color)), to6Bits(blueOf(color))),
    precision: "6 bits a channel",
  }),
  earlyDifference,
  write,
};
