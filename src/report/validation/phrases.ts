// What the reports that people read have in common.
import picocolors from "picocolors";
import type { Finding } from "../../core/finding.js";
import { grouped, plural } from "../../core/wording.js";
import { kindOf } from "../../formats/catalogue.js";
import { findingLine } from "../finding-line.js";
import type { Report } from "../report.js";
import { type Summary, VERDICTS } from "./summary.js";
import { type Settings, TOOL } from "./writer.js";

export const INCOMPLETE = "This report is incomplete: the run was stopped early, or one of its shards is missing.";

export const VALID_MEANS =
  "Valid means that no rule of the format is broken. These formats have no checksums, so a changed byte that " +
  "still makes sense cannot always be seen. A warning is evidence of damage, or an oddity, short of proof.";

export interface Table {
  head: string[];
  rows: (string | number)[][];
}

/** Such as "12 files: 9 valid (2 with warnings), 3 damaged". */
export function totalsSentence(summary: Summary): string {
  const warned = summary.withWarnings > 0 ? ` (${grouped(summary.withWarnings)} with warnings)` : "";
  const parts = VERDICTS.filter((verdict) => summary[verdict] > 0).map(
    (verdict) => `${grouped(summary[verdict])} ${verdict}${verdict === "valid" ? warned : ""}`,
  );
  return plural(summary.files, "file") + (parts.length > 0 ? `: ${parts.join(", ")}` : "");
}

export function settingsPhrases({ strict, ignored, shard, otherVersions }: Settings = {}): string[] {
  return [
    shard && `shard ${shard}`,
    strict && "warnings fail (--strict)",
    ignored?.length && `ignoring ${ignored.join(", ")}`,
    otherVersions?.length && `with results of version ${otherVersions.join(", ")}`,
  ].filter((phrase) => typeof phrase === "string");
}

export function provenance(settings?: Settings): string {
  const made = `Made by ${TOOL.name} ${TOOL.version} on ${new Date().toISOString().slice(0, 10)}`;
  return `${[made, ...settingsPhrases(settings)].join("; ")}.`;
}

export function formatTable(summary: Summary): Table {
  const verdicts = VERDICTS.filter((verdict) => summary[verdict] > 0);
  return {
    head: ["format", ...verdicts],
    rows: Object.entries(summary.formats).map(([format, counts]) => [format, ...verdicts.map((name) => counts[name])]),
  };
}

export function codeTable({ codes }: Summary): Table {
  return {
    head: ["code", "severity", "files", "meaning"],
    rows: Object.entries(codes).map(([code, { severity, files }]) => [
      code,
      severity,
      files,
      kindOf(code)?.title ?? "",
    ]),
  };
}

export const cellText = (cell: string | number): string => (typeof cell === "number" ? grouped(cell) : cell);

/** "640x480", "12 pictures", or nothing. */
export function contentsOf({ images }: Report): string {
  if (images.length === 1) return `${images[0]!.width}x${images[0]!.height}`;
  return images.length === 0 ? "" : plural(images.length, "picture");
}

export const pixelsOf = ({ images }: Report): number =>
  images.reduce((sum, { width, height }) => sum + width * height, 0);

export const trustedPixelsOf = ({ images }: Report): number =>
  images.reduce((sum, { trustedPixels }) => sum + trustedPixels, 0);

/** Rounded down, so that 100 means every pixel. Undefined without pixels. */
export function trustedPercent(report: Report): number | undefined {
  const pixels = pixelsOf(report);
  return pixels > 0 ? Math.floor((trustedPixelsOf(report) * 1000) / pixels) / 10 : undefined;
}

const NO_COLORS = picocolors.createColors(false);

export const plainFindingLine = (finding: Finding): string => findingLine(finding, NO_COLORS);
