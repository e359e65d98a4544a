import { toHex } from "../../core/bytes.js";
import type { Finding } from "../../core/finding.js";
import { endOf, type Node } from "../../core/node.js";
import { printable } from "../../core/printable.js";
import { hex, plural } from "../../core/wording.js";
import { findingHeading } from "../finding-line.js";
import { shorten } from "../text-layout.js";
import { valueText } from "./field-text.js";
import type { Inspection, Screen } from "./inspection.js";

const BYTES_A_LINE = 16;
/** A field this short shares its line with its name. */
const SHORT_FIELD = 8;

interface Field {
  node: Node;
  path: string;
}

function collectFields(node: Node, path: string, depth: number, fields: Field[]): Field[] {
  if (!node.children?.length || depth === 0) fields.push({ node, path: path || node.name });
  else
    for (const child of node.children)
      collectFields(child, path ? `${path}.${child.name}` : child.name, depth - 1, fields);
  return fields;
}

const asText = (bytes: Uint8Array): string =>
  String.fromCharCode(...bytes.map((byte) => (byte >= 0x20 && byte < 0x7f ? byte : 0x2e)));

function labelOf({ node, path }: Field, room: number): string {
  const value = node.value === undefined ? "" : ` = ${valueText(node)}`;
  const name = printable(path);
  const shortName = name.length + value.length > room ? name.replace(/^.+\.(?=[^.]+\.[^.]+$)/, "…") : name;
  return shorten(`${shortName}${value}${node.meaning ? ` (${printable(node.meaning)})` : ""}`, room);
}

function* fieldLines(
  field: Field,
  bytes: Uint8Array,
  { colors, columns }: Screen,
): Generator<[end: number, line: string]> {
  const { offset, length } = field.node;
  const end = endOf(field.node);
  const line = (start: number, width: number): string =>
    `${colors.dim(hex(start, 8))}  ${toHex(bytes.subarray(start, Math.min(end, start + width)), " ").padEnd(width * 3)} `;
  if (length <= SHORT_FIELD) {
    yield [end, line(offset, SHORT_FIELD) + colors.cyan(labelOf(field, Math.max(20, columns - 35)))];
    return;
  }
  const size = `, ${plural(length, "byte")}:`;
  yield [offset, `${" ".repeat(10)}${colors.cyan(labelOf(field, Math.max(20, columns - 10 - size.length)) + size)}`];
  for (let start = offset; start < end; start += BYTES_A_LINE) {
    const stop = Math.min(end, start + BYTES_A_LINE);
    yield [stop, line(start, BYTES_A_LINE) + asText(bytes.subarray(start, stop))];
  }
}

/** Every byte of the selection under its field's name, with each finding marked after the line that it starts in. */
export function* hexDump(
  { bytes, result, selection }: Inspection,
  depth: number | undefined,
  screen: Screen,
): Generator<string> {
  const fields = collectFields(selection.node, selection.path, depth ?? Number.POSITIVE_INFINITY, []);
  const { offset: start } = selection.node;
  const pending = result.findings
    .filter(({ offset, severity }) => severity !== "note" && offset >= start && offset <= endOf(selection.node))
    .reverse();
  const mark = (finding: Finding): string => `${" ".repeat(10)}^ ${findingHeading(finding, screen.colors)}`;
  for (const field of fields.filter(({ node }) => node.length > 0).sort((a, b) => a.node.offset - b.node.offset)) {
    for (const [end, line] of fieldLines(field, bytes, screen)) {
      yield line;
      while (pending.length > 0 && pending.at(-1)!.offset < end) yield mark(pending.pop()!);
    }
  }
  yield* pending.reverse().map(mark);
}
