import { firstDifference } from "../../../core/bytes.js";
import type { FormatId } from "../../../core/format.js";
import type { Image } from "../../../core/image.js";
import { hasSignature } from "../../../formats/pms/header.js";
import type { PmsMeta } from "../../../formats/pms/meta.js";
import { packPms, pms8Encoder, pms16Encoder } from "../../../formats/pms/write.js";
import { commonActions } from "../actions.js";
import { fillPixels } from "../fill.js";
import { demote, Origin } from "../mask.js";
import { demoteColors, mendPalette, paletteAt, type StoredPalette } from "../palette.js";
import type { Mended, Repairer, RepairJob } from "../repairer.js";
import { settleSize } from "../size.js";
import { type Restored, restoreStream, streamAt } from "../stream/restore.js";
import type { Stream } from "../stream/resynchronize.js";
import { CONVINCING_ENDS } from "../stream/width.js";
import { wipedStart } from "../unread.js";
import { pmsCodec } from "./codec.js";
import { findHeadless } from "./headless.js";
import { exactAlpha, findAlpha, findLastPalette } from "./later-sections.js";
import { bestOffsets, findLayout, type Layout, statedLayout } from "./layout.js";
import { reportLayout } from "./report.js";

const PROOF_OF_FORMAT = 2 * CONVINCING_ENDS;
const COMPARED_PIXELS = 12_000;

function recognize(bytes: Uint8Array, { unread }: Pick<RepairJob, "unread">): FormatId | undefined {
  const stated = statedLayout({ bytes, unread });
  const best = bestOffsets(bytes, stated && stated.width * stated.height > 1 ? stated : undefined);
  if (best && best.bits >= PROOF_OF_FORMAT) return `pms${best.depth}`;
  return (findHeadless(bytes)?.bits ?? 0) >= PROOF_OF_FORMAT ? "pms16" : undefined;
}

/** A stream reaches up to the next section. */
function streamOf(job: RepairJob, layout: Layout, plane: "pixels" | "alpha"): Stream {
  const offset = layout[plane]!;
  const codec = pmsCodec(plane === "alpha" ? 8 : layout.depth);
  const later = [layout.pixels, layout.alpha, layout.palette].filter((start) => start !== undefined && start > offset);
  const stream = streamAt(job, codec, offset, Math.min(job.bytes.length, ...(later as number[])), layout);
  const endsAtComment = stream.soundLength !== undefined && offset + stream.soundLength === layout.comment;
  return endsAtComment ? { ...stream, bytes: stream.bytes.subarray(0, stream.soundLength) } : stream;
}

function readPalette(job: RepairJob, offset: number, hasHeader: boolean): StoredPalette {
  const stored = paletteAt(job, offset);
  const wiped = wipedStart(job);
  stored.lost.fill(1, 0, Math.max(0, wiped - offset));
  return { ...stored, isInDoubt: !hasHeader && wiped === 0 };
}

/** Settles the size, and where the sections after the pixel stream start. */
function settleLayout(job: RepairJob, found: Layout): Layout | undefined {
  const { bytes } = job;
  const exact = found.depth === 16 ? exactAlpha(bytes, found) : undefined;
  if (exact) {
    if (found.width === 0)
      job.act(
        commonActions.size,
        `the size is ${exact.width}x${exact.height}: with it, the data is exactly a picture and its alpha plane`,
      );
    return exact;
  }
  const layout = { ...found };
  if (found.palette !== undefined && found.palette > found.pixels)
    layout.palette = findLastPalette(bytes, found, found.palette);
  const stream = streamOf(job, layout, "pixels");
  const isCutByAlpha =
    layout.alpha !== undefined &&
    stream.soundLength === undefined &&
    streamOf(job, { ...layout, alpha: undefined }, "pixels").soundLength !== undefined;
  const size = isCutByAlpha ? layout : settleSize(job, stream);
  if (!size) return undefined;
  Object.assign(layout, { width: size.width, height: size.height });
  return found.alpha === undefined ? layout : { ...layout, alpha: findAlpha(bytes, layout, found.alpha) };
}

/** The writer whose packets agree with the stream's the longest, so that what was sound stays as it was. */
function writerOf(stream: Stream, { pixels }: Restored): string {
  const top = pixels.subarray(0, stream.width * Math.ceil(COMPARED_PIXELS / stream.width));
  const reach = (writer: string): number =>
    firstDifference(packPms(top, stream.width, writer), stream.bytes) ?? Infinity;
  return reach("aldexplorer") > reach("xsys35c") ? "aldexplorer" : "xsys35c";
}

function restoreAlpha(job: RepairJob, layout: Layout): Restored | undefined {
  if (layout.alpha === undefined) return undefined;
  const stream = streamOf(job, layout, "alpha");
  const isPadding = stream.soundLength === undefined && stream.bytes.every((byte) => byte === stream.bytes[0]);
  if (!isPadding) return restoreStream(job, stream, { offset: layout.alpha, title: "the alpha plane" });
  job.act(commonActions.endMissing, "the file ends before its alpha plane, so the picture is made opaque");
  const total = layout.width * layout.height;
  return { pixels: new Uint8Array(total).fill(255), mask: new Uint8Array(total).fill(Origin.moved) };
}

function repairPms(job: RepairJob): Mended | undefined {
  const stated = statedLayout(job);
  const found = findLayout(job, stated);
  if (!found) return undefined;
  const layout = settleLayout(job, found);
  if (!layout) return undefined;
  if (!stated && found.width > 0) {
    const height =
      layout.alpha === undefined && layout.height !== job.like?.images[0]?.height ? "; the height is an estimate" : "";
    job.act(
      commonActions.size,
      `the size is ${layout.width}x${layout.height}: counted from the end, rows of that width end between packets${height}`,
    );
  }
  const stream = streamOf(job, layout, "pixels");
  const restored = restoreStream(job, stream, { offset: layout.pixels, title: "the pixel data" });
  const alpha = restoreAlpha(job, layout);
  const { pixels } = restored;
  const mended =
    layout.palette === undefined
      ? undefined
      : mendPalette(job, readPalette(job, layout.palette, stated !== undefined), pixels as Uint8Array);
  const read = job.before.images[0]?.meta as PmsMeta | undefined;
  const comment = restored.mask || alpha?.mask ? undefined : read?.comment;
  reportLayout(job, layout, stated, { isCommentLost: comment === undefined, isSigned: hasSignature(job.bytes) });
  if (!job.hasActed()) return undefined;

  const mask = restored.mask ?? new Uint8Array(pixels.length);
  alpha?.mask?.forEach((origin, pixel) => {
    mask[pixel] = Math.max(origin, mask[pixel]!);
  });
  if (layout.width !== stated?.width) demote(mask, Origin.moved);
  demoteColors(mask, pixels as Uint8Array, mended?.inferred);
  const { width, height, depth, palette = 0 } = layout;
  const order: PmsMeta["layout"] = alpha ? ["pixel_data", "alpha_data"] : palette > layout.pixels ? ["pixel_data"] : [];
  const meta: PmsMeta = { ...layout.meta, layout: order, ...(comment === undefined ? {} : { comment }) };
  const image: Image = {
    width,
    height,
    pixels,
    alpha: alpha?.pixels as Uint8Array | undefined,
    model: mended ? "indexed" : "rgb565",
    palette: mended?.palette,
    format: `pms${depth}`,
    meta,
  };
  const writer = writerOf(stream, restored);
  if (depth === 16 && job.fill === "transparent" && mask.includes(Origin.filled))
    image.alpha ??= new Uint8Array(pixels.length).fill(255);
  fillPixels(image, mask, job, { isEstimated: true });
  return { bytes: (depth === 8 ? pms8Encoder : pms16Encoder).write(image, { writer }), masks: [mask] };
}

export const pmsRepairer: Repairer = { formats: ["pms8", "pms16"], actions: [], recognize, repair: repairPms };
