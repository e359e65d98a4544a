import { isListItem, type Node } from "../../core/node.js";

/** Rows that the default view aims for. */
const SCREEN_ROWS = 26;
/** A longer list shows only its first items, unless a depth was asked for. */
const LONG_LIST = 24;
const ITEMS_OF_LONG_LIST = 6;
const SHORT_RECORD = 4;

export interface Row {
  node: Node;
  level: number;
  isFolded: boolean;
  /** Items after this one that are left out. */
  skipped: number;
}

/** The nodes from which a break can be reached. */
function findBreaks(node: Node, breaks: Set<Node>): boolean {
  let leadsToBreak = node.broken === true;
  for (const child of node.children ?? []) leadsToBreak = findBreaks(child, breaks) || leadsToBreak;
  if (leadsToBreak) breaks.add(node);
  return leadsToBreak;
}

function shownChildren({ children = [] }: Node, breaks: Set<Node>): Node[] {
  if (children.length <= LONG_LIST || !children.some(({ name }) => name === "1")) return children;
  return children.filter(
    (child, index) => index < ITEMS_OF_LONG_LIST || index === children.length - 1 || breaks.has(child),
  );
}

/** A list of numbers says little, and a short record or a list item is summed up by its value. */
function isWorthOpening(node: Node): boolean {
  const { value, children = [] } = node;
  const [first] = children;
  if (first && isListItem(first)) return typeof first.value !== "number" && children.length <= LONG_LIST;
  return value === undefined || (!isListItem(node) && children.length > SHORT_RECORD);
}

/** Opens a level at a time while the rows fit a screen, and always the way to a break. */
function openToFit(root: Node, breaks: Set<Node>, budget: number): Set<Node> {
  const open = new Set([root, ...breaks]);
  let rows = [...open].reduce((sum, node) => sum + shownChildren(node, breaks).length, 0);
  for (let level = shownChildren(root, breaks); level.length > 0; ) {
    const closed = level.filter((node) => !open.has(node) && isWorthOpening(node));
    const items = closed.filter(isListItem);
    // The items of a list open together or not at all.
    for (const group of [...closed.filter((node) => !isListItem(node)).map((node) => [node]), items]) {
      const added = group.reduce((sum, node) => sum + shownChildren(node, breaks).length, 0);
      if (rows + added > budget) continue;
      rows += added;
      for (const node of group) open.add(node);
    }
    level = level.filter((node) => open.has(node)).flatMap((node) => shownChildren(node, breaks));
  }
  return open;
}

function* rowsBelow(node: Node, level: number, childrenOf: (node: Node, level: number) => Node[]): Generator<Row> {
  const all = node.children ?? [];
  const shown = childrenOf(node, level);
  let position = 0;
  for (const [index, child] of shown.entries()) {
    position = all.indexOf(child, position);
    const next = shown[index + 1];
    const skipped = next ? all.indexOf(next, position) - position - 1 : 0;
    const isFolded = Boolean(child.outlined || child.children?.length) && childrenOf(child, level + 1).length === 0;
    yield { node: child, level, isFolded, skipped };
    if (child.children) yield* rowsBelow(child, level + 1, childrenOf);
  }
}

/** The rows of the field table: to a given depth, or else as many as fit a screen with `usedRows` already on it. */
export function foldTree(root: Node, depth: number | undefined, usedRows = 0): Row[] {
  if (!root.children?.length) return [{ node: root, level: 0, isFolded: false, skipped: 0 }];
  if (depth !== undefined)
    return [...rowsBelow(root, 0, (node, level) => (level < depth ? (node.children ?? []) : []))];
  const breaks = new Set<Node>();
  findBreaks(root, breaks);
  const open = openToFit(root, breaks, SCREEN_ROWS - usedRows);
  return [...rowsBelow(root, 0, (node) => (open.has(node) ? shownChildren(node, breaks) : []))];
}

export function pruneTree(node: Node, depth: number): Node {
  const { children, ...rest } = node;
  return depth > 0 && children ? { ...rest, children: children.map((child) => pruneTree(child, depth - 1)) } : rest;
}
