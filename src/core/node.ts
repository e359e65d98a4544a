/** A range of bytes, counted from the start of the file, also inside containers. */
export interface Span {
  offset: number;
  length: number;
}

export interface Node extends Span {
  /** The field's id as the .ksy spells it; the items of a list are named by their index. */
  name: string;
  value?: string | number | boolean;
  /** What this value says in this file, such as an enum's name or a date. */
  meaning?: string;
  /** What the field is for, from the .ksy. */
  doc?: string;
  /** The data ends inside this field. */
  broken?: boolean;
  /** It has children that the `outline` option left out. */
  outlined?: boolean;
  children?: Node[];
}

export const endOf = (span: Span): number => span.offset + span.length;

export const contains = (span: Span, offset: number): boolean => offset >= span.offset && offset < endOf(span);

export const overlaps = (a: Span, b: Span): boolean => Math.max(a.offset, b.offset) < Math.min(endOf(a), endOf(b));

export const isListItem = ({ name }: Pick<Node, "name">): boolean => /^\d+$/.test(name);

const PLAIN_NAME = /^[a-z_]+$/;

/** Follows a path such as `post_header.fields.0` or `post_header.fields[0]`. */
export function findNode(root: Node, path: string): Node | undefined {
  if (PLAIN_NAME.test(path)) return root.children?.find((child) => child.name === path);
  let node: Node | undefined = root;
  for (const name of path.split(/[./[\]]+/)) {
    if (name === "") continue;
    const children: Node[] = node?.children ?? [];
    const indexed = children[Number(name)];
    node = indexed?.name === name ? indexed : children.find((child) => child.name === name);
  }
  return node;
}

/** Changes a node if the file got far enough to have it. */
export function annotate(root: Node | undefined, path: string, changes: Partial<Node>): void {
  const node = root && findNode(root, path);
  if (node) Object.assign(node, changes);
}

export function leavesOf(node: Node, leaves: Node[] = []): Node[] {
  if (!node.children?.length) leaves.push(node);
  else for (const child of node.children) leavesOf(child, leaves);
  return leaves;
}

/** The nodes from below the root down to the leaf that holds a byte. A child may lie outside its parent. */
export function pathAt(node: Node, offset: number): Node[] | undefined {
  if (!node.children?.length) return contains(node, offset) ? [] : undefined;
  for (const child of node.children) {
    const rest = pathAt(child, offset);
    if (rest) return [child, ...rest];
  }
  return undefined;
}
