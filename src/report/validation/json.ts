import { printableJson } from "../printable-json.js";
import { SCHEMA_VERSION } from "../report.js";
import { type Row, TOOL, type WriterFactory, type WriterOptions } from "./writer.js";

const savedFile = ({ report, thumbnails }: Row, { keepThumbnails }: WriterOptions): object =>
  keepThumbnails && thumbnails ? { ...report, thumbnails } : report;

/** One document, with a line for each file. */
export const jsonWriter: WriterFactory = (write, options) => {
  const head = printableJson({ schemaVersion: SCHEMA_VERSION, tool: TOOL, settings: options.settings ?? {} });
  write(`${head.slice(0, -1)},"files":[`);
  let separator = "\n";
  return {
    add(row) {
      write(separator + printableJson(savedFile(row, options)));
      separator = ",\n";
    },
    finish: (summary) => write(`\n],\n"summary":${printableJson(summary)}}\n`),
  };
};

/** Every line is a file's report and stands on its own. Only an incomplete run adds a last line, which says so. */
export const jsonLinesWriter: WriterFactory = (write, options) => {
  const run = { tool: TOOL, settings: options.settings ?? {} };
  return {
    add: (row) => write(`${printableJson({ ...savedFile(row, options), ...run })}\n`),
    finish({ complete }) {
      if (!complete) write(`${printableJson({ schemaVersion: SCHEMA_VERSION, ...run, complete })}\n`);
    },
  };
};
