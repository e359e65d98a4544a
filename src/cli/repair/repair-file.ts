import { UsageError } from "../../core/errors.js";
import { makeFinding } from "../../core/finding-list.js";
import { generalFindings } from "../../core/general-findings.js";
import { check } from "../../formats/check.js";
import { type RepairOptions, repair } from "../../recover/repair/index.js";
import { countPixels, type RepairReport } from "../../report/repair.js";
import { makeReport, refusedReport, SCHEMA_VERSION } from "../../report/report.js";
import { systemPath } from "../../system/file-name.js";
import type { InputFile } from "../../system/input-files.js";
import { RefusedInput, readInput } from "../../system/read-input.js";
import { decodeOptionsOf } from "../shared/read-options.js";
import type { Destination, Product } from "./destination.js";
import type { RepairFlags } from "./flags.js";

export interface Workshop extends Pick<RepairOptions, "like" | "unread"> {
  flags: RepairFlags;
  destination: Destination;
  /** Writes all of them, or none. */
  write(products: readonly Product[]): void;
}

/** One file: read, repaired, written. Throws a UsageError if it cannot be read or its outputs cannot be written. */
export function repairFile(input: InputFile, { flags, like, unread, destination, write }: Workshop): RepairReport {
  if (input.failure) throw input.failure;
  const { path } = input;
  const bytes = readInput(systemPath(path), flags.maxBytes);
  const options = decodeOptionsOf(flags, path);
  const result = repair(bytes, { ...options, fill: flags.fill, like, unread });
  const before = makeReport(path, bytes, check(bytes, { ...options, unread }));
  const images = result.images.map(({ name, image: { width, height }, decoded, moved, filled }) => ({
    name,
    width,
    height,
    decoded,
    moved,
    filled,
  }));
  const { outcome, actions } = result;
  const report = {
    schemaVersion: SCHEMA_VERSION,
    path,
    output: null,
    outcome,
    actions,
    pixels: countPixels(images),
    images,
    before,
    after: before,
  } as const;
  if (!result.bytes || !result.format) return report;
  const { output, mask, products } = destination.deliver(input, result, result.bytes, result.format);
  write(products);
  const after = makeReport(output, result.bytes, check(result.bytes, { ...options, format: result.format }));
  return { ...report, output, mask, after };
}

/** The report of a file whose repair was stopped by a UsageError. Any other error is thrown on. */
export function refusal(path: string, error: unknown): RepairReport {
  if (!(error instanceof UsageError)) throw error;
  const before =
    error instanceof RefusedInput
      ? refusedReport(path, error.finding, error.size)
      : refusedReport(path, makeFinding(generalFindings.unreadable, { offset: 0, length: 0 }, error.message));
  return {
    schemaVersion: SCHEMA_VERSION,
    path,
    output: null,
    outcome: "refused",
    actions: [],
    pixels: countPixels([]),
    images: [],
    before,
    after: before,
  };
}
