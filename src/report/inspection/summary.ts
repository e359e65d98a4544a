import type { Entry } from "../../core/format.js";
import type { DecodedImage } from "../../core/image.js";
import { printable } from "../../core/printable.js";
import { grouped, plural } from "../../core/wording.js";
import { findingHeading, paintVerdict } from "../finding-line.js";
import { indented, padEnd, shorten, widthOf } from "../text-layout.js";
import type { Inspection, Screen } from "./inspection.js";
import { writerMatches, writersText } from "./writers.js";

const ENTRIES_BY_DEFAULT = 20;
const NARROWEST_NAME = 16;

function pictureText({ width, height, claimedHeight, description, trustedPixels }: DecodedImage): string {
  const total = width * (claimedHeight ?? height);
  const share = Math.floor((trustedPixels / total) * 1000) / 10;
  const trust =
    trustedPixels < total ? `; ${grouped(trustedPixels)} of ${plural(total, "pixel")} trusted (${share}%)` : "";
  return `${width}x${claimedHeight ?? height}, ${description}${trust}`;
}

export function* summaryLines(inspection: Inspection, { colors, columns }: Screen): Generator<string> {
  const { path, bytes, title, result, selection } = inspection;
  const contents =
    result.entries.length > 0
      ? `, ${plural(result.entries.length, "entry", "entries")}, ${plural(result.images.length, "picture")}`
      : "";
  const heading = `${title}, ${plural(bytes.length, "byte")}${contents}`;
  const name = `${printable(path)}:`;
  if (widthOf(name) + 1 + heading.length <= columns) yield `${colors.bold(name)} ${heading}`;
  else yield* [colors.bold(name), `  ${heading}`];
  if (selection.path) yield `  showing ${printable(selection.path)}`;
  const [image] = selection.images;
  if (image && selection.images.length === 1 && selection.entries.length <= 1)
    yield* indented(printable(pictureText(image)), "  ", columns);
  const writers = writersText(writerMatches(inspection));
  if (writers) yield* indented(writers, "  ", columns);
}

function entryCells({ number, name, date, offset, length, format }: Entry, image: DecodedImage | undefined): string[] {
  const content = image ? `${format} ${image.width}x${image.height}${image.trust ? " !" : ""}` : (format ?? "");
  return [
    String(number ?? ""),
    String(offset),
    String(length),
    date?.slice(0, 19).replace("T", " ") ?? "",
    content,
    printable(name ?? ""),
  ];
}

/** The members of a container. */
export function entryTable(
  { selection: { entries, images } }: Inspection,
  showsAll: boolean,
  { colors, columns }: Screen,
): string[] {
  if (entries.length === 0) return [];
  const imageAt = new Map(images.map((image) => [image.offset, image]));
  const shown = showsAll ? entries : entries.slice(0, ENTRIES_BY_DEFAULT);
  const rows = shown.map((entry) => entryCells(entry, imageAt.get(entry.offset)));
  const titles = ["entry", "offset", "size", "date (UTC)", "content", "name"];
  const widths = titles.map((title, column) => {
    const widest = rows.reduce((width, row) => Math.max(width, row[column]!.length), 0);
    return widest === 0 ? 0 : Math.max(widest, title.length);
  });
  const line = (cells: readonly string[]): string => {
    const start = cells
      .slice(0, -1)
      .flatMap((cell, column) =>
        widths[column] === 0 ? [] : `${column < 3 ? cell.padStart(widths[column]!) : padEnd(cell, widths[column]!)}  `,
      )
      .join("");
    const name = widths.at(-1) === 0 ? "" : cells.at(-1)!;
    return (start + (showsAll ? name : shorten(name, Math.max(NARROWEST_NAME, columns - start.length)))).trimEnd();
  };
  const rest = entries.length - shown.length;
  return [
    colors.bold(line(titles)),
    ...rows.map(line),
    ...(rest > 0 ? [colors.dim(`… ${grouped(rest)} more; --all lists them`)] : []),
  ];
}

export function* findingLines({ result }: Inspection, { colors, columns }: Screen): Generator<string> {
  for (const finding of result.findings) {
    yield findingHeading(finding, colors);
    yield* indented(printable(finding.message), "  ", columns);
  }
}

export function verdictLine({ result: { verdict, findings } }: Inspection, { colors }: Screen): string {
  const counts = ["error", "warning"].flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? plural(count, severity) : [];
  });
  return `verdict: ${paintVerdict(verdict, colors)}${counts.length > 0 ? ` (${counts.join(", ")})` : ""}`;
}
