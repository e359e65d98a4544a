import type { FormatId } from "../../core/format.js";
import { generalFindings } from "../../core/general-findings.js";
import type { DecodedImage, Image } from "../../core/image.js";
import { plural } from "../../core/wording.js";
import type { Decoded } from "../../formats/read.js";
import { commonActions } from "./actions.js";
import { createJob, read, type Settings, settingsOf } from "./job.js";
import { countOrigins, Origin } from "./mask.js";
import { repairers } from "./repairers.js";
import { spanInInput, spanInUndone, type Undone, undoTextMode } from "./text-mode.js";
import type { RepairAction, RepairedImage, RepairOptions, RepairResult } from "./types.js";

export { Origin } from "./mask.js";
export type { Fill, RepairAction, RepairedImage, RepairOptions, RepairResult } from "./types.js";

/** This many line ends, each with its CR, are no chance in binary data. */
const TELLING_LINE_ENDS = 3;

function withClearFill(image: Image, mask: Uint8Array): Image {
  const alpha = mask.map((origin, pixel) => (origin === Origin.filled ? 0 : (image.alpha?.[pixel] ?? 255)));
  const { width, height, pixels, model, palette, premultiplied } = image;
  return { width, height, pixels, model, palette, premultiplied, alpha };
}

function describe(image: DecodedImage, given: Uint8Array | undefined, { fill }: Settings): RepairedImage {
  const mask = given ?? new Uint8Array(image.width * image.height);
  const counts = given ? countOrigins(given) : { decoded: mask.length, moved: 0, filled: 0 };
  const shown = fill === "transparent" && counts.filled > 0 ? withClearFill(image, mask) : image;
  return { name: image.name, image: shown, mask, ...counts };
}

const lookAlikeIn = ({ findings }: Decoded): string | undefined =>
  findings.find(({ code }) => code === generalFindings.lookAlike.code)?.message;

function recognize(bytes: Uint8Array, before: Decoded, settings: Settings): FormatId | undefined {
  if (lookAlikeIn(before)) return undefined;
  for (const repairer of repairers) {
    const format = repairer.recognize?.(bytes, settings);
    if (format) return format;
  }
  return undefined;
}

function failure(before: Decoded, format: FormatId | null): RepairResult {
  const cause = before.findings.find(({ severity }) => severity === "error")?.message;
  const message = format
    ? `too little is left to make a valid file of it${cause ? `: ${cause}` : ""}`
    : (lookAlikeIn(before) ?? "neither a signature nor the data shows a supported format");
  return { outcome: "failed", format, actions: [{ code: commonActions.failed.code, message }], images: [], before };
}

/** Hands the bytes to a format's repairer, and checks what comes back. */
function repairAs(format: FormatId, bytes: Uint8Array, before: Decoded, settings: Settings): RepairResult | undefined {
  const actions: RepairAction[] = [];
  const asFormat = before.format === format ? before : read(bytes, { ...settings, format });
  const job = createJob({ bytes, format, before: asFormat }, settings, actions, repairWith);
  const mended = repairers.find(({ formats }) => formats.includes(format))?.repair(job);
  const after = mended && read(mended.bytes, { ...settings, format: undefined });
  if (!mended || after?.verdict !== "valid") return undefined;
  const unread = settings.unread.reduce((sum, { length }) => sum + length, 0);
  if (unread > 0)
    actions.unshift({
      code: commonActions.unread.code,
      message: `the rescue map lists ${plural(unread, "byte")} of the file as unread; they count as missing`,
    });
  const images = after.images.map((image, index) => describe(image, mended.masks[index], settings));
  return { outcome: "repaired", format: after.format, bytes: mended.bytes, actions, images, before, after };
}

function repairContent(bytes: Uint8Array, before: Decoded, settings: Settings): RepairResult {
  if (before.verdict === "refused")
    return { outcome: "refused", format: before.format, actions: [], images: [], before };
  const repaired = before.format ? repairAs(before.format, bytes, before, settings) : undefined;
  if (repaired) return repaired;
  if (before.verdict === "valid") {
    const images = before.images.map((image) => describe(image, undefined, settings));
    return { outcome: "healthy", format: before.format, bytes, actions: [], images, before, after: before };
  }
  // A damaged header can also make a file pass for another format.
  const format = settings.format === undefined ? recognize(bytes, before, settings) : undefined;
  const rebuilt = format && format !== before.format ? repairAs(format, bytes, before, settings) : undefined;
  return rebuilt ?? failure(before, before.format ?? format ?? null);
}

const isText = ({ format }: Decoded): boolean =>
  repairers.some(({ textFormats }) => format !== null && textFormats?.includes(format));
const oddities = ({ findings }: Decoded): number => findings.filter(({ severity }) => severity !== "note").length;

/** The repair of a file without its added CRs, if they really were added. */
function repairUndone(undone: Undone, before: Decoded, settings: Settings): RepairResult | undefined {
  const restored = read(undone.bytes, settings);
  const isCured = restored.verdict === "valid" && (before.verdict !== "valid" || oddities(restored) < oddities(before));
  const isLikely = before.verdict !== "valid" && undone.removed.length >= TELLING_LINE_ENDS;
  if (isText(restored) || !(isCured || isLikely)) return undefined;
  const unread = settings.unread.map((span) => spanInUndone(undone, span));
  const result = repairContent(undone.bytes, restored, { ...settings, unread });
  if (!result.bytes) return undefined;
  const message = `removed the CR before ${plural(undone.removed.length, "LF")}: every LF had one, as after a transfer in text mode`;
  const later = result.actions.map(({ offset, length = 0, ...action }) =>
    offset === undefined ? action : { ...action, ...spanInInput(undone, { offset, length }) },
  );
  return {
    ...result,
    outcome: "repaired",
    before,
    actions: [{ code: commonActions.textMode.code, message }, ...later],
  };
}

function repairWith(bytes: Uint8Array, settings: Settings): RepairResult {
  const before = read(bytes, settings);
  const undone = isText(before) ? undefined : undoTextMode(bytes);
  return (undone && repairUndone(undone, before, settings)) ?? repairContent(bytes, before, settings);
}

/** Makes a valid file of a damaged one, and tells where each pixel comes from. The input is never changed. */
export function repair(bytes: Uint8Array, options: RepairOptions = {}): RepairResult {
  if (!ArrayBuffer.isView(bytes)) throw new TypeError("expected the file's content as a Uint8Array");
  // A Buffer's `slice` would not copy.
  const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return repairWith(plain, settingsOf(options, plain.length));
}
