import { UsageError } from "../../core/errors.js";
import type { FormatId } from "../../core/format.js";
import { unclaimed } from "../../core/gaps.js";
import { endOf, type Span } from "../../core/node.js";
import { unreadWithin } from "../../core/rescue-map.js";
import { type Decoded, decode } from "../../formats/read.js";
import type { RepairJob } from "./repairer.js";
import type { Fill, RepairAction, RepairOptions, RepairResult } from "./types.js";

/** The options, checked and with their defaults. */
export interface Settings extends Pick<RepairJob, "limits" | "like" | "unread"> {
  fill: Fill;
  format?: RepairOptions["format"];
  fileName?: string;
}

export function settingsOf(options: RepairOptions, size: number): Settings {
  const { format, fileName, colorMode, maxPixels, maxFindings, like, fill = "neighbours" } = options;
  const whole = { offset: 0, length: size };
  const unread = unclaimed(whole, unclaimed(whole, options.unread ?? []));
  const settings = { format, fileName, fill, unread, limits: { colorMode, maxPixels, maxFindings } };
  if (!like) return settings;
  const decoded = decode(like, settings.limits);
  if (decoded.verdict === "valid") return { ...settings, like: { ...decoded, bytes: like } };
  throw new UsageError(`the file to borrow from (--like) must be healthy, but it is ${decoded.verdict}`);
}

export const read = (bytes: Uint8Array, { limits, format, fileName }: Settings): Decoded =>
  decode(bytes, { ...limits, format, fileName });

export function createJob(
  input: { bytes: Uint8Array; format: FormatId; before: Decoded },
  settings: Settings,
  actions: RepairAction[],
  repair: (bytes: Uint8Array, settings: Settings) => RepairResult,
): RepairJob {
  const { limits, fill, unread, like, fileName } = settings;
  return {
    ...input,
    ...{ limits, fill, unread, like, fileName },
    act: ({ code }, message, span) =>
      actions.push(span ? { code, message, offset: span.offset, length: span.length } : { code, message }),
    hasActed: () => actions.length > 0,
    repairMember(span: Span, label, { format, fileName } = {}) {
      const member = input.bytes.subarray(span.offset, endOf(span));
      const result = repair(member, { ...settings, format, fileName, unread: unreadWithin(unread, span) });
      for (const action of result.bytes ? result.actions : []) {
        const place = action.offset === undefined ? {} : { offset: span.offset + action.offset };
        actions.push({ ...action, message: `${label}: ${action.message}`, ...place });
      }
      return result;
    },
  };
}
