// The work on each file, alike in the main thread and in a worker.
import { UsageError } from "../../core/errors.js";
import type { Finding } from "../../core/finding.js";
import { makeFinding } from "../../core/finding-list.js";
import { generalFindings } from "../../core/general-findings.js";
import type { DecodedImage } from "../../core/image.js";
import type { Span } from "../../core/node.js";
import type { DecodeOptions } from "../../core/options.js";
import { PixelPool } from "../../core/pixel-pool.js";
import { check } from "../../formats/check.js";
import { type ImageSummary, summarizeImage } from "../../report/image-summary.js";
import { makeReport, refusedReport } from "../../report/report.js";
import type { Row } from "../../report/validation/writer.js";
import { RefusedInput, readInput } from "../../system/read-input.js";
import { type KsyFlags, ksyFormatOf } from "../shared/ksy-options.js";
import { decodeOptionsOf, type ReadFlags } from "../shared/read-options.js";

/** Of a container's pictures, this many sound ones get a thumbnail, and as many damaged ones. */
const THUMBNAILS_A_FILE = 24;

export interface Input {
  path: string;
  /** Known before reading, for a folder that cannot be listed. */
  refusal?: Finding;
}

/** Plain data, since it travels to the workers. */
export interface CheckSettings {
  flags: ReadFlags & KsyFlags;
  thumbnails: boolean;
  unread?: Span[];
}

export interface Batch {
  inputs: Input[];
  settings: CheckSettings;
}

export interface CheckedBatch {
  rows: Row[];
  milliseconds: number;
}

interface Tools {
  options: DecodeOptions & Pick<CheckSettings, "unread">;
  maxBytes?: number;
  thumbnailOf?: (image: DecodedImage) => string;
}

const pool = new PixelPool();

async function toolsFor({ flags, thumbnails, unread }: CheckSettings): Promise<Tools> {
  return {
    options: { ...decodeOptionsOf(flags), format: (await ksyFormatOf(flags)) ?? flags.as, unread, pool },
    maxBytes: flags.maxBytes,
    thumbnailOf: thumbnails ? (await import("../../report/validation/thumbnail.js")).thumbnailOf : undefined,
  };
}

function checkBytes(path: string, bytes: Uint8Array, { options, thumbnailOf }: Tools): Row {
  const images: ImageSummary[] = [];
  const thumbnails: (string | null)[] = [];
  const room = { sound: THUMBNAILS_A_FILE, damaged: THUMBNAILS_A_FILE };
  const onImage = (image: DecodedImage): void => {
    images.push(summarizeImage(image));
    if (thumbnailOf) thumbnails.push(room[image.trust ? "damaged" : "sound"]-- > 0 ? thumbnailOf(image) : null);
    pool.reset();
  };
  pool.reset();
  const report = makeReport(path, bytes, check(bytes, { ...options, fileName: path, onImage }), images);
  return thumbnails.length > 0 ? { report, thumbnails } : { report };
}

/** No file ends the run, not even one that meets a bug of ours. */
function checkFile({ path, refusal }: Input, tools: Tools): Row {
  if (refusal) return { report: refusedReport(path, refusal) };
  try {
    return checkBytes(path, readInput(path, tools.maxBytes), tools);
  } catch (error) {
    if (error instanceof RefusedInput) return { report: refusedReport(path, error.finding, error.size) };
    if (error instanceof UsageError || process.env.KT_DEBUG) throw error;
    const message = `this is a bug in kt-forensics, not a fault of the file: ${error}`;
    return { report: refusedReport(path, makeFinding(generalFindings.bug, { offset: 0, length: 0 }, message)) };
  }
}

export async function checkFiles({ inputs, settings }: Batch): Promise<CheckedBatch> {
  const tools = await toolsFor(settings);
  const started = performance.now();
  const rows = inputs.map((input) => checkFile(input, tools));
  return { rows, milliseconds: performance.now() - started };
}
