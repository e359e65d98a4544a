import { endOf, type Node, type Span } from "../../core/node.js";
import { stepName } from "./field-index.js";
import type { OpenedFile } from "./opened-file.js";

/** Fields shorter than this share of the file are too thin to see, and are joined with their neighbours. */
const THINNEST = 1 / 150;
/** A structure longer than this share is shown as its parts, unless they are all too thin. */
const WIDEST_WHOLE = 1 / 2;

export interface Section extends Span {
  label: string;
  /** The full name of its first field. */
  path: string;
}

function partsOf(node: Node, size: number): Node[] {
  const children = node.children ?? [];
  const isSplit = node.length > size * WIDEST_WHOLE && children.some(({ length }) => length >= size * THINNEST);
  return isSplit ? children.flatMap((child) => partsOf(child, size)) : [node];
}

/** An index says little, so an item of a list goes by its text, where it has one. */
function labelOf(node: Node): string {
  const name = stepName(node);
  return name === node.name ? name : (typeof node.value === "string" && node.value) || node.meaning || name;
}

/** The main parts of a file, in order, for the strip. */
export function sectionsOf({ fields, source }: OpenedFile): Section[] {
  const size = source.bytes.length;
  const parts = (fields.root.children ?? []).flatMap((node) => partsOf(node, size));
  const sections: Section[] = [];
  let joined: Section | undefined;
  for (const node of parts.filter(({ length }) => length > 0).sort((a, b) => a.offset - b.offset)) {
    const isThin = node.length < size * THINNEST;
    if (isThin && joined) {
      joined.length = Math.max(joined.length, endOf(node) - joined.offset);
      if (!joined.label.endsWith("…")) joined.label += " …";
      continue;
    }
    sections.push({ offset: node.offset, length: node.length, label: labelOf(node), path: fields.nameOf(node) });
    joined = isThin ? sections.at(-1) : undefined;
  }
  return sections;
}

/** Joins spans that lie closer than `distance`, so that thousands of gaps or faults make few marks. */
export function clustered(spans: readonly Span[], distance: number): Span[] {
  const clusters: Span[] = [];
  for (const { offset, length } of spans) {
    const last = clusters.at(-1);
    if (last && offset - endOf(last) < distance) last.length = Math.max(last.length, offset + length - last.offset);
    else clusters.push({ offset, length });
  }
  return clusters;
}
