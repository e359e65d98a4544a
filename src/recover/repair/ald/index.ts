import type { FormatId } from "../../../core/format.js";
import { aldFindings } from "../../../formats/ald/findings.js";
import { ald } from "../../../formats/ald/index.js";
import { rebuildAld } from "../../../formats/ald/rebuild.js";
import { decode } from "../../../formats/read.js";
import type { Mended, Repairer, RepairJob } from "../repairer.js";
import { aldActions } from "./actions.js";
import { findHeaders, paddedEnd } from "./headers.js";
import { mendMembers } from "./members.js";
import { type Restructured, restructure } from "./restructure.js";
import { isPictureAt } from "./salvage.js";

const OWN_CODES: ReadonlySet<string> = new Set(Object.values(aldFindings).map(({ code }) => code));

function needsNewTables({ before: { findings, entries, verdict }, unread }: RepairJob): boolean {
  const has = ({ code }: { code: string }): boolean => findings.some((finding) => finding.code === code);
  if (findings.some(({ code, severity }) => severity === "error" && OWN_CODES.has(code))) return true;
  // A size that is too small leaves the rest of a picture in the padding.
  if (verdict === "damaged" && has(aldFindings.slack)) return true;
  // A blank link table breaks no rule, but no game can use it.
  const tablesAreUnread = (unread[0]?.offset ?? Number.POSITIVE_INFINITY) < (entries[0]?.offset ?? 0);
  return has(aldFindings.unlinked) && (tablesAreUnread || entries.every(({ number }) => number === undefined));
}

function repair(job: RepairJob): Mended | undefined {
  const isRebuilt = needsNewTables(job);
  const volume: Restructured | undefined = isRebuilt
    ? restructure(job)
    : { bytes: job.bytes, sources: job.before.entries };
  if (!volume) return undefined;
  const { entries } = isRebuilt ? decode(volume.bytes, { ...job.limits, format: ald, onImage: () => {} }) : job.before;
  const { replacements, masks } = mendMembers(entries, volume.sources, job);
  const isAllLost = entries.every(({ offset, length }) => (replacements.get(offset)?.length ?? length) === 0);
  if (isAllLost && replacements.size > 0) return undefined;
  if (replacements.size === 0) return isRebuilt ? { bytes: volume.bytes, masks } : undefined;
  return { bytes: rebuildAld(volume.bytes, replacements), masks };
}

/** Without tables and footer, a volume is known by a header that a picture follows, or whose size leads on. */
function recognize(bytes: Uint8Array): FormatId | undefined {
  const headers = findHeaders(bytes, bytes.length);
  const chains = headers.some(
    (header, index) => paddedEnd(header, header.stated!) === (headers[index + 1]?.start ?? bytes.length),
  );
  return chains || headers.some(({ dataStart }) => isPictureAt(bytes, dataStart)) ? ald.id : undefined;
}

export const aldRepairer: Repairer = { formats: [ald.id], actions: Object.values(aldActions), recognize, repair };
