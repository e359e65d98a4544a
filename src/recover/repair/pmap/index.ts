import type { FormatId } from "../../../core/format.js";
import { endOf } from "../../../core/node.js";
import { plural } from "../../../core/wording.js";
import { pmapFindings } from "../../../formats/pmap/findings.js";
import { MapText } from "../../../formats/pmap/map-text.js";
import { probeJson, probeText } from "../../../formats/pmap/probe.js";
import { JSON_FORM, type MapForm, TEXT_FORM } from "../../../formats/pmap/read-map.js";
import { writeJson } from "../../../formats/pmap/write/json.js";
import { writeText } from "../../../formats/pmap/write/text.js";
import { commonActions } from "../actions.js";
import type { Mended, Repairer, RepairJob } from "../repairer.js";
import { pmapActions } from "./actions.js";
import { repairEmbedded } from "./embedded.js";
import { mendMap, scanForRepair } from "./mend-map.js";
import { frameWithoutStrays } from "./size.js";

/** Fewer positions than this do not prove a file without a sound start to be a map. */
const FEWEST_RECOGNIZED = 32;

/** Zeros are damage in every form, so the readers need not know of the rescue map. */
function withUnreadZeroed({ bytes, unread, act }: RepairJob): Uint8Array {
  const [first] = unread;
  if (!first) return bytes;
  const zeroed = new Uint8Array(bytes);
  for (const span of unread) zeroed.fill(0, span.offset, endOf(span));
  const total = unread.reduce((sum, { length }) => sum + length, 0);
  act(commonActions.unread, `took ${plural(total, "unread byte")} for missing`, first);
  return zeroed;
}

function repairFile(bytes: Uint8Array, form: MapForm, job: RepairJob): Mended | undefined {
  const { verdict, findings } = job.before;
  const isValid = verdict === "valid";
  if (isValid && bytes === job.bytes && !findings.some(({ code }) => code === pmapFindings.strayPosition.code))
    return undefined;
  const scan = scanForRepair(new MapText(bytes), form);
  if (isValid && scan.faults.errorKinds.length === 0 && !frameWithoutStrays(scan)) return undefined;
  const mended = mendMap(scan, form, job);
  return (
    mended && { bytes: (form === JSON_FORM ? writeJson : writeText)(mended.image, mended.meta), masks: [mended.mask] }
  );
}

function recognize(bytes: Uint8Array): FormatId | undefined {
  const isMap = (form: MapForm): boolean => {
    const { list } = form.scan(new MapText(bytes), { maxFindings: 0 });
    return list.count >= FEWEST_RECOGNIZED && list.colors.some((color) => color !== 0);
  };
  if (probeText(bytes) && isMap(TEXT_FORM)) return "pmap";
  return probeJson(bytes) && isMap(JSON_FORM) ? "pmap-json" : undefined;
}

export const pmapRepairer: Repairer = {
  formats: ["pmap", "pmap-json", "png-pmap"],
  textFormats: ["pmap", "pmap-json"],
  actions: Object.values(pmapActions),
  recognize,
  repair(job) {
    const bytes = withUnreadZeroed(job);
    if (job.format === "png-pmap") return repairEmbedded(bytes, job);
    return repairFile(bytes, job.format === "pmap-json" ? JSON_FORM : TEXT_FORM, job);
  },
};
