import type { FormatId } from "../../../core/format.js";
import { HEADER_SIZE } from "../../../formats/garmin/layout.js";
import { GARMIN_BITMAP } from "../../../formats/garmin/meta.js";
import { garminPrg } from "../../../formats/prg/index.js";
import { isKnownTag, readChain, withoutWipedTail } from "../../../formats/prg/sections.js";
import type { Mended, Repairer, RepairJob } from "../repairer.js";
import { garminActions } from "./actions.js";
import { fitsSizeField, statedHeader } from "./header/mend-header.js";
import { findBook } from "./lzw/find-book.js";
import { mendBlock } from "./mend-block.js";
import { mendProgram } from "./program/mend-program.js";

const CONVINCING_SECTIONS = 3;

function recognize(
  bytes: Uint8Array,
  { like, fileName = "" }: Pick<RepairJob, "like"> & { fileName?: string },
): FormatId | undefined {
  const header = statedHeader(bytes);
  if (!header) return undefined;
  const found = findBook(bytes, 0);
  if (fitsSizeField(header) || (found?.isAsStated && found.isConvincing && found.book.byteMap.length > 3))
    return GARMIN_BITMAP;
  const { sections, end } = readChain(bytes);
  if (end !== undefined && sections.filter(({ tag }) => isKnownTag(tag)).length >= CONVINCING_SECTIONS)
    return garminPrg.id;
  // A wiped header leaves only the name or the healthy file to go by.
  const isWiped = new Set(bytes.subarray(0, HEADER_SIZE - 3)).size === 1 && new Set(bytes).size > 1;
  const isTwin = like?.format === GARMIN_BITMAP && like.bytes.length === bytes.length;
  return isTwin || (isWiped && (like?.format === GARMIN_BITMAP || /\.mcb$/i.test(fileName)))
    ? GARMIN_BITMAP
    : undefined;
}

function repairBitmap(job: RepairJob): Mended | undefined {
  const block = mendBlock({ ...job, isValid: job.before.verdict === "valid" });
  if (block && !job.hasActed())
    job.act(garminActions.rewritten, "every pixel was sound; the header and the end of the data were put right");
  return block && { bytes: block.bytes, masks: [block.mask] };
}

export const garminRepairer: Repairer = {
  formats: [GARMIN_BITMAP, garminPrg.id],
  actions: Object.values(garminActions),
  recognize,
  repair: (job) =>
    job.format === GARMIN_BITMAP ? repairBitmap(job) : mendProgram({ ...job, bytes: withoutWipedTail(job.bytes) }),
};
