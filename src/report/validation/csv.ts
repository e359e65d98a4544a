import { stringify } from "csv-stringify/sync";
import { printable } from "../../core/printable.js";
import type { Report } from "../report.js";
import { pixelsOf, plainFindingLine, trustedPixelsOf } from "./phrases.js";
import { countOf } from "./summary.js";
import { TOOL, type WriterFactory } from "./writer.js";

type Cell = string | number | null | undefined;

const onlyImage = ({ images }: Report): Report["images"][number] | undefined =>
  images.length === 1 ? images[0] : undefined;

const COLUMNS: Record<string, (report: Report) => Cell> = {
  path: ({ path }) => path,
  size: ({ size }) => size,
  sha256: ({ sha256 }) => sha256,
  format: ({ format }) => format,
  verdict: ({ verdict }) => verdict,
  errors: (report) => countOf(report, "error"),
  warnings: (report) => countOf(report, "warning"),
  notes: (report) => countOf(report, "note"),
  codes: ({ findings }) => [...new Set(findings.map(({ code }) => code))].join(" "),
  images: ({ images }) => images.length,
  width: (report) => onlyImage(report)?.width,
  height: (report) => onlyImage(report)?.height,
  pixels: pixelsOf,
  trustedPixels: trustedPixelsOf,
  rgbaSha256: (report) => onlyImage(report)?.rgbaSha256,
  findings: ({ findings }) => findings.map(plainFindingLine).join(" | "),
  tool: () => `${TOOL.name} ${TOOL.version}`,
};

/** Some spreadsheets split at semicolons, so quotes keep what follows one from becoming a cell, or a formula. */
const line = (cells: Cell[]): string =>
  stringify([cells.map((cell) => (typeof cell === "string" ? printable(cell) : cell))], {
    escape_formulas: true,
    quoted_match: /;/,
  });

export const csvWriter: WriterFactory = (write) => {
  write(line(Object.keys(COLUMNS)));
  return {
    add: ({ report }) => write(line(Object.values(COLUMNS).map((cell) => cell(report)))),
    finish() {},
  };
};
