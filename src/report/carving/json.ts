import { createHash } from "node:crypto";
import { printableJson } from "../printable-json.js";
import { SCHEMA_VERSION } from "../report.js";
import type { CarvingWriter, Sink } from "./writer.js";

/** One hit a line. The size comes last, because that of a pipe is not known before. */
export function jsonWriter(write: Sink, path: string): CarvingWriter {
  let separator = "";
  write(`{\n  "schemaVersion": ${SCHEMA_VERSION},\n  "path": ${printableJson(path)},\n  "hits": [`);
  return {
    add(hit, bytes) {
      const sha256 = createHash("sha256").update(bytes).digest("hex");
      write(`${separator}\n    ${printableJson({ ...hit, sha256 })}`);
      separator = ",";
    },
    finish({ size, ...summary }) {
      write(`${separator && "\n  "}],\n  "size": ${size},\n  "summary": ${printableJson(summary)}\n}\n`);
    },
  };
}
