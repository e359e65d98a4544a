import { createHash } from "node:crypto";
import type { Finding, Verdict } from "../core/finding.js";
import type { Entry, FormatId } from "../core/format.js";
import type { DecodedImage } from "../core/image.js";
import type { Node } from "../core/node.js";
import type { Decoded } from "../formats/read.js";
import { type ImageSummary, summarizeImage } from "./image-summary.js";

export const SCHEMA_VERSION = 1;

export interface Report {
  schemaVersion: typeof SCHEMA_VERSION;
  path: string;
  size: number;
  sha256: string;
  format: FormatId | null;
  verdict: Verdict;
  findings: Finding[];
  images: ImageSummary[];
  /** The members of a container. */
  entries?: Entry[];
  tree?: Node;
}

/** `images` is for a caller that summarized the pictures one by one, through `onImage`. */
export function makeReport(
  path: string,
  bytes: Uint8Array,
  decoded: Decoded & { tree?: Node },
  images: ImageSummary[] = decoded.images.map((image: DecodedImage) => summarizeImage(image)),
): Report {
  const { format, verdict, findings, entries, tree } = decoded;
  const sha256 = createHash("sha256").update(bytes).digest("hex");
  const report: Report = {
    schemaVersion: SCHEMA_VERSION,
    path,
    size: bytes.length,
    sha256,
    format,
    verdict,
    findings,
    images,
  };
  if (entries.length > 0) report.entries = entries;
  if (tree) report.tree = tree;
  return report;
}

/** For a file that was not read; its hash is empty. */
export function refusedReport(path: string, finding: Finding, size = 0): Report {
  return {
    schemaVersion: SCHEMA_VERSION,
    path,
    size,
    sha256: "",
    format: null,
    verdict: "refused",
    findings: [finding],
    images: [],
  };
}
