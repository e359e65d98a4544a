import { UsageError } from "../../core/errors.js";
import type { Entry } from "../../core/format.js";
import { endOf, findNode, isListItem, type Node, overlaps, type Span } from "../../core/node.js";
import type { Inspected } from "../../formats/read.js";
import type { Selection } from "./inspection.js";

const NAMES_SUGGESTED = 24;

/** The nodes from below `node` down to the innermost one that holds all of `span`. */
function nodesAround(node: Node, span: Span): Node[] {
  const child = node.children?.find(
    (next) =>
      next.offset <= span.offset && endOf(next) >= endOf(span) && (next.offset < span.offset || next.length > 0),
  );
  return child ? [child, ...nodesAround(child, span)] : [];
}

/** An entry is shown with the container's own header for it. */
function pathOfEntry(tree: Node, entry: Entry): string {
  const nodes = nodesAround(tree, entry);
  return nodes
    .slice(0, nodes.findLastIndex(isListItem) + 1 || undefined)
    .map(({ name }) => name)
    .join(".");
}

function notFound({ tree, entries }: Inspected, wanted: string): UsageError {
  const steps = wanted.split(/[./[\]]+/);
  while (steps.length > 0 && !findNode(tree, steps.join("."))) steps.pop();
  const names = [...new Set(findNode(tree, steps.join("."))?.children?.map(({ name }) => name))];
  const listed = names.slice(0, NAMES_SUGGESTED).join(", ") + (names.length > NAMES_SUGGESTED ? ", …" : "");
  const kinds = entries.length > 0 ? "field, entry number or entry name" : "field";
  return new UsageError(`no ${kinds} is "${wanted}"; ${steps.join(".") || "the file"} has ${listed || "no fields"}`);
}

/** `wanted` is a dotted path of field names, or the number or name of an entry. */
export function select(result: Inspected, wanted = ""): Selection {
  const { tree, images, entries } = result;
  if (wanted === "") return { node: tree, path: "", images, entries };
  const entry =
    entries.find(({ number, name }) => String(number) === wanted || name === wanted) ??
    entries.find(({ name }) => name?.toLowerCase() === wanted.toLowerCase());
  const path = entry ? pathOfEntry(tree, entry) : wanted;
  const node = findNode(tree, path);
  if (!node) throw notFound(result, wanted);
  return {
    node,
    path,
    images: images.filter((image) => overlaps(image, entry ?? node)),
    entries: entry ? [entry] : entries.filter((other) => overlaps(other, node)),
  };
}
