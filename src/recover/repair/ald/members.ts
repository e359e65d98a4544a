import type { Entry } from "../../../core/format.js";
import type { Span } from "../../../core/node.js";
import { unreadWithin } from "../../../core/rescue-map.js";
import type { RepairJob } from "../repairer.js";
import { aldActions } from "./actions.js";

export interface MendedMembers {
  /** New data, by the offset of the entry's data. */
  replacements: Map<number, Uint8Array>;
  masks: (Uint8Array | undefined)[];
}

/** Repairs the pictures among `entries`, whose data lies at `sources` in the input. */
export function mendMembers(entries: readonly Entry[], sources: readonly Span[], job: RepairJob): MendedMembers {
  const mended: MendedMembers = { replacements: new Map(), masks: [] };
  for (const [index, { offset, length, number, name = "", format }] of entries.entries()) {
    const source = sources[index]!;
    const label = `entry ${number ?? "without a number"} (${name})`;
    const mayBePicture = format !== undefined || (length > 0 && /\.pms$/i.test(name));
    const result = mayBePicture ? job.repairMember(source, label, { format, fileName: name }) : undefined;
    const isPicture = format !== undefined || (result?.outcome === "repaired" && result.format?.startsWith("pms"));
    if (!isPicture) {
      if (unreadWithin(job.unread, source).length === 0) continue;
      job.act(aldActions.doubtful, `${label} has unread bytes; it is no picture, so they stay as they are`, source);
    } else if (!result?.bytes) {
      mended.replacements.set(offset, new Uint8Array(0));
      job.act(aldActions.lost, `${label}: too little of the picture is left; the entry is now empty`, source);
    } else if (result.outcome === "repaired") {
      mended.replacements.set(offset, result.bytes);
      mended.masks.push(...result.images.map(({ mask }) => mask));
    } else mended.masks.push(undefined);
  }
  return mended;
}
