import { toHex } from "../../../core/bytes.js";
import { commonActions } from "../actions.js";
import type { RepairJob } from "../repairer.js";
import type { Layout } from "./layout.js";

const SECTIONS = { pixels: "the pixel data", palette: "the palette", alpha: "the alpha plane" } as const;
/** Header faults that writing the header anew mends, with no more to work out. */
const RESET_FIELDS = new Map([
  ["pms.header.size", "the header's size was reset"],
  ["pms.header.position", "the engines refuse the position, so it became 0,0"],
  ["pms.header.depth", "the depth was set to that of the data"],
]);

/** Records how the layout that was found differs from what the header says. */
export function reportLayout(
  job: RepairJob,
  layout: Layout,
  stated: Layout | undefined,
  { isCommentLost, isSigned }: { isCommentLost: boolean; isSigned: boolean },
): void {
  if (!stated) {
    const source = job.like?.format?.startsWith("pms") ? "the healthy file's position and flags" : "position 0,0";
    const message = `the header is lost, but ${layout.depth}-bit PMS data starts at ${layout.pixels}: wrote a new one, with ${source}`;
    job.act(job.like ? commonActions.borrowed : commonActions.signature, message, {
      offset: 0,
      length: Math.min(layout.pixels, layout.palette ?? Infinity),
    });
    return;
  }
  if (!isSigned && "version" in layout.meta.header) {
    const message = `wrote "PM" in place of ${toHex(job.bytes.subarray(0, 2), " ")}, since the rest is a PMS`;
    job.act(commonActions.signature, message, { offset: 0, length: 2 });
  }
  for (const { code, message, offset, length } of job.before.findings) {
    if (RESET_FIELDS.has(code))
      job.act(commonActions.field, `${RESET_FIELDS.get(code)}: ${message.split(";")[0]}`, { offset, length });
  }
  if (layout.depth !== stated.depth)
    job.act(commonActions.field, `the depth is ${layout.depth} bits: only so does the data read as rows`);
  for (const name of ["pixels", "palette", "alpha"] as const) {
    if (layout[name] === stated[name] || (layout.depth !== stated.depth && name !== "pixels")) continue;
    const message =
      layout[name] === undefined
        ? "there is no alpha plane, since the pixel data ends the file"
        : `${SECTIONS[name]} starts at ${layout[name]}, not ${stated[name] ?? 0}: there it fits with the rest of the data`;
    job.act(commonActions.field, message);
  }
  if (stated.comment !== undefined && isCommentLost)
    job.act(commonActions.field, "the comment was left out, since its offset cannot be trusted");
}
