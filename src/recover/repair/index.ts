import { UsageError } from "../../core/errors.js";
import type { FormatId } from "../../core/format.js";
import type { DecodedImage, Image } from "../../core/image.js";
import { endOf } from "../../core/node.js";
import { type Decoded, decode } from "../../formats/read.js";
import { commonActions } from "./actions.js";
import { countOrigins, Origin } from "./mask.js";
import type { RepairJob } from "./repairer.js";
import { repairers } from "./repairers.js";
import type { RepairAction, RepairedImage, RepairOptions, RepairResult } from "./types.js";
import { unreadWithin } from "./unread.js";

export { Origin } from "./mask.js";
export type { Fill, RepairAction, RepairedImage, RepairOptions, RepairResult } from "./types.js";

function readLike({ like, colorMode, maxPixels }: RepairOptions): RepairJob["like"] {
  if (!like) return undefined;
  const decoded = decode(like, { colorMode, maxPixels });
  if (decoded.verdict === "valid") return { ...decoded, bytes: like };
  throw new UsageError(`the file to borrow from (--like) must be healthy, but it is ${decoded.verdict}`);
}

function withClearFill(image: Image, mask: Uint8Array): Image {
  const alpha = mask.map((origin, pixel) => (origin === Origin.filled ? 0 : (image.alpha?.[pixel] ?? 255)));
  return { ...image, alpha };
}

function describe(image: DecodedImage, given: Uint8Array | undefined, { fill }: RepairOptions): RepairedImage {
  const mask = given ?? new Uint8Array(image.width * image.height);
  const counts = countOrigins(mask);
  const shown = fill === "transparent" && counts.filled > 0 ? withClearFill(image, mask) : image;
  return { name: image.name, image: shown, mask, ...counts };
}

function createJob(bytes: Uint8Array, before: Decoded, options: RepairOptions, actions: RepairAction[]): RepairJob {
  const { colorMode, maxPixels, maxFindings, fill = "neighbours" } = options;
  const unread = unreadWithin(options.unread ?? [], { offset: 0, length: bytes.length });
  return {
    bytes,
    format: before.format!,
    before,
    limits: { colorMode, maxPixels, maxFindings },
    fill,
    unread,
    like: readLike(options),
    act: ({ code }, message, span) => actions.push({ code, message, ...span }),
    repairMember(span, label, { format, fileName } = {}) {
      const member = bytes.subarray(span.offset, endOf(span));
      const result = repair(member, { ...options, format, fileName, unread: unreadWithin(unread, span) });
      for (const action of result.bytes ? result.actions : []) {
        const place = action.offset === undefined ? {} : { offset: span.offset + action.offset };
        actions.push({ ...action, message: `${label}: ${action.message}`, ...place });
      }
      return result;
    },
  };
}

function recognize(bytes: Uint8Array, options: RepairOptions): FormatId | undefined {
  const hints = { like: readLike(options), unread: options.unread ?? [], fileName: options.fileName };
  for (const repairer of repairers) {
    const format = repairer.recognize?.(bytes, hints);
    if (format) return format;
  }
  return undefined;
}

/** Makes a valid file of a damaged one, and tells where each pixel comes from. The input is never changed. */
export function repair(bytes: Uint8Array, options: RepairOptions = {}): RepairResult {
  const before = decode(bytes, options);
  if (before.verdict === "refused")
    return { outcome: "refused", format: before.format, actions: [], images: [], before };
  const format = before.format ?? recognize(bytes, options) ?? null;
  const actions: RepairAction[] = [];
  const repairer = repairers.find(({ formats }) => format !== null && formats.includes(format));
  const read = format === null || before.format ? before : decode(bytes, { ...options, format });
  const mended = repairer?.repair(createJob(bytes, read, options, actions));
  const after = mended && decode(mended.bytes, { ...options, format: undefined });
  if (mended && after?.verdict === "valid") {
    const images = after.images.map((image, index) => describe(image, mended.masks[index], options));
    return { outcome: "repaired", format: after.format, bytes: mended.bytes, actions, images, before, after };
  }
  if (before.verdict === "valid") {
    const images = before.images.map((image) => describe(image, undefined, options));
    return { outcome: "healthy", format, bytes, actions: [], images, before, after: before };
  }
  const message = "too little of the file is left to make a valid one";
  return { outcome: "failed", format, actions: [{ code: commonActions.failed.code, message }], images: [], before };
}
