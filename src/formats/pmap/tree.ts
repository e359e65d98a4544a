import { colorName } from "../../core/color.js";
import { endOf, type Node } from "../../core/node.js";
import { grouped, plural } from "../../core/wording.js";
import { Doubt } from "./position-list.js";
import type { Part, PartName } from "./scan/outline.js";
import type { Scan } from "./scan/scan.js";

const DOCS: Record<PartName, string> = {
  color_count: "The number of colour lines that follow.",
  opening: "The start of the JSON object.",
  key: "The entry's number, counted from 1.",
  color: "The colour, in hex.",
  pixel_count: "Positions on this line.",
  positions: "x and y from the top left.",
  comment: "A title or comment, which the format does not allow.",
  unreadable: "Text that is no part of a map.",
  more_colors: "Further entries, in one piece to keep the tree small.",
  closing: "The end of the JSON object.",
  padding: "Zero bytes or end-of-file marks after the map.",
};

const colorOf = ({ list }: Scan, entry: number): string =>
  list.doubts[entry]! & Doubt.colorLost ? "unknown" : colorName(list.colors[entry]!);

const pixelsOf = ({ list }: Scan, entry: number): number => Math.max(0, list.endOf(entry) - list.firsts[entry]!);

function partValue(scan: Scan, { name, entry, value, start }: Part, next: Part | undefined): Node["value"] {
  if (name === "color") return colorOf(scan, entry);
  if (name === "positions") return plural(pixelsOf(scan, entry), "position");
  if (name === "comment") return scan.text.excerpt(start, next?.start ?? scan.end).trim();
  if (name !== "more_colors") return value;
  return `entries ${grouped(entry)} to ${grouped((next?.name === name ? next.entry : scan.list.entries) - 1)}`;
}

function around(name: string, children: Node[], more: Partial<Node>): Node {
  const { offset } = children[0]!;
  return { name, offset, length: endOf(children.at(-1)!) - offset, ...more, children };
}

function entryNodes(scan: Scan, parts: readonly Part[], leaves: readonly Node[]): Node[] {
  const nodes: Node[] = [];
  for (let first = 0, end = 1; first < parts.length; first = end++) {
    const { entry, name } = parts[first]!;
    if (name === "more_colors") {
      nodes.push(leaves[first]!);
      continue;
    }
    while (parts[end]?.entry === entry) end++;
    const summary = { value: colorOf(scan, entry), meaning: plural(pixelsOf(scan, entry), "pixel") };
    nodes.push(around(String(entry), leaves.slice(first, end), summary));
  }
  return nodes;
}

/** The scanner may go back and read a stretch anew, which overrules the parts that it had marked there. */
function standingParts(parts: readonly Part[], end: number): Part[] {
  const standing: Part[] = [];
  for (const part of parts.toReversed()) if (part.start < (standing.at(-1)?.start ?? end)) standing.push(part);
  return standing.reverse();
}

/** Each leaf takes the white space after it, so together they cover the text. */
export function mapNodes(scan: Scan): Node[] {
  const { text, bytes } = scan;
  const parts = standingParts(scan.outline?.parts ?? [], bytes.length);
  const leaves = parts.map((part, at): Node => {
    const span = text.span(at === 0 ? 0 : part.start, parts[at + 1]?.start ?? bytes.length);
    const value = partValue(scan, part, parts[at + 1]);
    return { name: part.name, ...span, ...(value !== undefined && { value }), doc: DOCS[part.name] };
  });
  if (scan.isCut && leaves.length > 0) leaves.at(-1)!.broken = true;
  const first = parts.findIndex(({ entry }) => entry >= 0);
  if (first >= 0) {
    const end = parts.findLastIndex(({ entry }) => entry >= 0) + 1;
    const entries = entryNodes(scan, parts.slice(first, end), leaves.slice(first, end));
    const value = plural(scan.list.entries - scan.list.continuations.size, "entry", "entries");
    leaves.splice(
      first,
      end - first,
      around("colors", entries, { value, doc: "One entry a colour, with its pixels." }),
    );
  }
  if (text.markLength === 0) return leaves;
  const mark = { offset: text.base, length: text.markLength, value: text.encoding.name };
  return [{ name: "bom", ...mark, doc: "Byte-order mark." }, ...leaves];
}
