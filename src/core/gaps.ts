import { endOf, leavesOf, type Node, type Span } from "./node.js";

export const GAP = "gap";

const byOffset = (a: Span, b: Span): number => a.offset - b.offset;

/** Sorts in place. Spans are nearly always in order already, and `sort` is slow to start. */
export function inFileOrder<Item extends Span>(spans: Item[]): Item[] {
  for (let at = 1; at < spans.length; at++) if (spans[at]!.offset < spans[at - 1]!.offset) return spans.sort(byOffset);
  return spans;
}

/** The parts of `whole` that none of `claimed` covers. */
export function unclaimed(whole: Span, claimed: readonly Span[]): Span[] {
  const gaps: Span[] = [];
  let covered = whole.offset;
  for (const span of inFileOrder(claimed.filter(({ length }) => length > 0))) {
    const start = Math.min(span.offset, endOf(whole));
    if (start > covered) gaps.push({ offset: covered, length: start - covered });
    covered = Math.max(covered, endOf(span));
  }
  if (covered < endOf(whole)) gaps.push({ offset: covered, length: endOf(whole) - covered });
  return gaps;
}

export function gapNode({ offset, length }: Span, doc = "Bytes that no structure claims."): Node {
  return { name: GAP, offset, length, doc };
}

/** Hands each gap down to the deepest node around it. `gaps` are in file order. */
function placeGaps(node: Node, gaps: readonly Span[]): void {
  const children = inFileOrder(node.children ?? []);
  const own: Node[] = [];
  let next = 0;
  for (const child of children) {
    if (!child.children?.length) continue;
    while (next < gaps.length && gaps[next]!.offset < child.offset) own.push(gapNode(gaps[next++]!));
    const first = next;
    while (next < gaps.length && endOf(gaps[next]!) <= endOf(child)) next++;
    if (next > first) placeGaps(child, gaps.slice(first, next));
  }
  while (next < gaps.length) own.push(gapNode(gaps[next++]!));
  node.children = own.length > 0 ? inFileOrder([...children, ...own]) : children;
}

/** Makes the leaves cover every byte of the root. */
export function fillGaps(root: Node): Node {
  placeGaps(root, unclaimed(root, root.children?.length ? leavesOf(root) : []));
  return root;
}
