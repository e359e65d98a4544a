import { isAllZero, toHex } from "../../../core/bytes.js";
import type { FormatId } from "../../../core/format.js";
import type { Image } from "../../../core/image.js";
import { parse } from "../../../core/kaitai/parse.js";
import { hex, plural } from "../../../core/wording.js";
import { hasSignature, MAX_COMPONENT, PALETTE_OFFSET } from "../../../formats/pkm/header.js";
import type { PkmMeta } from "../../../formats/pkm/meta.js";
import type { Markers } from "../../../formats/pkm/unpack.js";
import { pkmEncoder } from "../../../formats/pkm/write.js";
import { Grafx2PkmSpec } from "../../../generated/specs/grafx2_pkm.js";
import { commonActions } from "../actions.js";
import { fillPixels } from "../fill.js";
import { demote, Origin } from "../mask.js";
import { demoteColors, mendPalette } from "../palette.js";
import type { Mended, Repairer, RepairJob } from "../repairer.js";
import { settleSize } from "../size.js";
import { restoreStream, type Size, streamAt } from "../stream/restore.js";
import { wipedStart } from "../unread.js";
import { pkmCodec } from "./codec.js";
import { findPostHeader, findUsualPostHeader, POST_HEADER, type PostHeader } from "./layout.js";
import { settleMarkers } from "./markers.js";
import { readPkmPalette } from "./palette.js";

const MAX_SIDE = 0xffff;

/** The markers and size as the first bytes give them, unless those are blank, unread or noise. */
function statedFields(job: Pick<RepairJob, "bytes" | "unread">): (Markers & Size) | undefined {
  const { bytes } = job;
  const isNoise =
    !hasSignature(bytes) && bytes.subarray(PALETTE_OFFSET, 2 * PALETTE_OFFSET).some((byte) => byte > MAX_COMPONENT);
  if (isNoise || wipedStart(job) >= PALETTE_OFFSET) return undefined;
  const { byteMarker = 0, wordMarker = 0, width = 0, height = 0 } = parse(Grafx2PkmSpec, "grafx2_pkm", bytes).value;
  return { byteMarker, wordMarker, width, height };
}

/** Whether the last colours are 6-bit values, and not blank. */
function endsInPalette(bytes: Uint8Array): boolean {
  const colors = bytes.subarray(POST_HEADER - 200, POST_HEADER - 2);
  return (
    bytes.length > POST_HEADER &&
    colors.every((byte) => byte <= MAX_COMPONENT) &&
    !isAllZero(bytes.subarray(0, POST_HEADER))
  );
}

/** Whether the data from an offset on is exactly the picture that the header states. */
function addsUp(bytes: Uint8Array, stated: (Markers & Size) | undefined, offset: number): boolean {
  const stream = bytes.subarray(offset);
  return stated !== undefined && pkmCodec(stated).decode(stream, stated.width, stated.height) === stream.length;
}

function recognize(bytes: Uint8Array, { unread }: Pick<RepairJob, "unread">): FormatId | undefined {
  if (findUsualPostHeader(bytes)?.isSound) return "pkm";
  const stated = endsInPalette(bytes) ? statedFields({ bytes, unread }) : undefined;
  if (!stated || stated.byteMarker === stated.wordMarker) return undefined;
  const fits = (offset: number): boolean => addsUp(bytes, stated, offset);
  return fits(findPostHeader(bytes, fits).end) ? "pkm" : undefined;
}

function reportHeader(job: RepairJob, { offset, end, isSound }: PostHeader, markers: Markers, stated?: Markers): void {
  const { bytes } = job;
  if (!hasSignature(bytes) || bytes[3] !== 0) {
    const message = `wrote "PKM" and version 0 in place of ${toHex(bytes.subarray(0, 4), " ")}, since the rest is a PKM`;
    job.act(commonActions.signature, message, { offset: 0, length: 4 });
  }
  if (markers.byteMarker !== stated?.byteMarker || markers.wordMarker !== stated.wordMarker) {
    const message = `the markers are ${hex(markers.byteMarker)} and ${hex(markers.wordMarker)}: only with these does the data read as runs`;
    job.act(commonActions.field, message, { offset: 4, length: 2 });
  }
  if (offset !== POST_HEADER) {
    const change = `${offset < POST_HEADER ? "lost" : "gained"} ${plural(Math.abs(offset - POST_HEADER), "byte")}`;
    job.act(commonActions.field, `the header has ${change}: the post-header was found at ${offset}`, {
      offset,
      length: end - offset,
    });
  } else if (!isSound) {
    const message = `the post-header is damaged: kept its sound fields, and read the pixels from ${end}`;
    job.act(commonActions.field, message, { offset: offset - 2, length: end - offset + 2 });
  }
}

function repairPkm(job: RepairJob): Mended | undefined {
  const { bytes } = job;
  const stated = statedFields(job);
  const postHeader = findPostHeader(bytes, (offset) => addsUp(bytes, stated, offset));
  const offset = postHeader.end;
  const isBelievable =
    postHeader.fields.length > 0 ||
    endsInPalette(bytes) ||
    job.before.verdict === "valid" ||
    (hasSignature(bytes) && postHeader.isSound);
  if (offset >= bytes.length || !isBelievable) return undefined;
  const claimed = stated ?? job.like?.images[0] ?? { width: 0, height: 0 };
  const lent = job.like?.format === "pkm" ? (job.like.images[0]?.meta as PkmMeta) : undefined;
  const { byteMarker, wordMarker } = settleMarkers(
    bytes.subarray(offset),
    stated,
    claimed.width * claimed.height,
    lent,
  );
  const markers = { byteMarker, wordMarker };
  reportHeader(job, postHeader, markers, stated);

  const codec = pkmCodec(markers);
  const stored = readPkmPalette(job, postHeader.offset - 2, wipedStart(job), stated === undefined);
  const question = streamAt(job, codec, offset, bytes.length, stated ?? { width: 0, height: 0 });
  const size = settleSize(job, question);
  if (!size || Math.max(size.width, size.height) > MAX_SIDE) return undefined;
  const restored = restoreStream(job, streamAt(job, codec, offset, bytes.length, size), {
    offset,
    title: "the pixel data",
  });
  const pixels = restored.pixels as Uint8Array;
  const { palette, inferred } = mendPalette(job, stored, pixels);
  if (!job.hasActed()) return undefined;

  const mask = restored.mask ?? new Uint8Array(pixels.length);
  if (size.width !== stated?.width) demote(mask, Origin.moved);
  demoteColors(mask, pixels, inferred);
  const meta: PkmMeta = { ...markers, fields: postHeader.fields, trailer: "" };
  const image: Image = { ...size, pixels, model: "indexed", palette, format: "pkm", meta };
  fillPixels(image, mask, job, { isEstimated: true });
  return { bytes: pkmEncoder.write(image, { writer: "grafx2" }), masks: [mask] };
}

export const pkmRepairer: Repairer = { formats: ["pkm"], actions: [], recognize, repair: repairPkm };
