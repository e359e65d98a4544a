import { isAllZero } from "../../core/bytes.js";
import { gapNode } from "../../core/gaps.js";
import type { Node } from "../../core/node.js";
import type { ReadContext } from "../../core/read-context.js";
import { plural } from "../../core/wording.js";
import { aldFindings } from "./findings.js";
import { SECTOR } from "./sectors.js";

/** Warns unless the bytes from `start` to `end` are just the zeros that fill a sector. */
export function checkPadding(bytes: Uint8Array, start: number, end: number, after: string, context: ReadContext): void {
  const padding = bytes.subarray(start, end);
  const isEmpty = isAllZero(padding);
  if (isEmpty && padding.length < SECTOR) return;
  const message = `${plural(padding.length, "byte")} after ${after} ${isEmpty ? "are unused" : "should be zero padding, but hold data"}`;
  context.report(aldFindings.slack, context.span(start, padding.length), message);
}

/** Makes a node reach to `end`, with the rest of its sectors as a last child. */
export function withPadding(node: Node, end: number): Node {
  const start = node.offset + node.length;
  if (end <= start) return node;
  node.children?.push(gapNode({ offset: start, length: end - start }, "Padding up to the next sector."));
  node.length = end - node.offset;
  return node;
}
