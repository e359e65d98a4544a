import { printable } from "../../core/printable.js";
import { grouped, plural } from "../../core/wording.js";
import type { Colors } from "../../system/terminal.js";
import { paintVerdict } from "../finding-line.js";
import type { CarvingSummary, CarvingWriter, Sink } from "./writer.js";

const VERDICT_WIDTH = 7;

/** Rows appear as files are found, so the columns cannot be sized by their content. */
const leadingColumns = (offset: string, length: string, format: string, size: string): string =>
  `${offset.padStart(12)}  ${length.padStart(8)}  ${format.padEnd(13)}  ${size.padEnd(9)}  `;

function summaryLine({ size, valid, damaged, refused }: CarvingSummary, path: string): string {
  const where = `in ${plural(size, "byte")} of ${printable(path)}`;
  if (valid + damaged + refused === 0) return `No picture found ${where}`;
  const counts = `${grouped(valid)} valid, ${grouped(damaged)} damaged${refused ? `, ${grouped(refused)} refused` : ""}`;
  return `${plural(valid + damaged + refused, "picture")} found ${where}: ${counts}`;
}

export function tableWriter(write: Sink, path: string, colors: Colors): CarvingWriter {
  let isFirst = true;
  return {
    add({ offset, length, format, width, height, verdict, file, reason }) {
      const heading = `${leadingColumns("offset", "length", "format", "size")}verdict${file === null ? "" : "  file"}`;
      if (isFirst) write(`${colors.bold(heading)}\n`);
      isFirst = false;
      const columns = leadingColumns(String(offset), String(length), format, width ? `${width}x${height}` : "?");
      const named = file === null ? "" : `${" ".repeat(VERDICT_WIDTH - verdict.length)}  ${printable(file)}`;
      write(`${columns}${paintVerdict(verdict, colors)}${named}\n`);
      if (reason) write(`${leadingColumns("", "", "", "").slice(0, 24)}${colors.dim(printable(reason))}\n`);
    },
    finish(summary) {
      write(`${isFirst ? "" : "\n"}${summaryLine(summary, path)}\n`);
    },
  };
}
