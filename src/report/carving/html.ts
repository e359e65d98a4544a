import { makeFinding } from "../../core/finding-list.js";
import { carvingFindings } from "../../formats/carving/findings.js";
import { check } from "../../formats/check.js";
import { makeReport } from "../report.js";
import { htmlWriter } from "../validation/html/writer.js";
import { Tally } from "../validation/summary.js";
import { thumbnailOf } from "../validation/thumbnail.js";
import { fileNameOf } from "./file-name.js";
import type { CarvingWriter, Sink } from "./writer.js";

/** The validation report's page, with a row for each hit. Offsets in findings count from the carved file's start. */
export function carvingHtmlWriter(write: Sink, path: string, maxPixels?: number): CarvingWriter {
  const page = htmlWriter(write, { title: `Carving report: ${path}` });
  const tally = new Tally();
  return {
    add(hit, bytes) {
      const read = check(bytes, { format: hit.format, maxPixels, unread: hit.unread });
      // The carver saw what followed the file, and may know of damage that its bytes alone do not show.
      if (hit.reason && read.verdict !== hit.verdict) {
        read.findings.push(makeFinding(carvingFindings.reason, { offset: bytes.length, length: 0 }, hit.reason));
      }
      const report = makeReport(hit.file ?? fileNameOf(hit), bytes, { ...read, verdict: hit.verdict });
      tally.add(report);
      page.add({ report, thumbnails: read.images.map((image) => thumbnailOf(image)) });
    },
    finish: () => page.finish(tally.summary()),
  };
}
