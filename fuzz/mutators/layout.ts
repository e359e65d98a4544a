import { endOf, type Node, type Span } from "../../src/core/node.js";

const WIDEST_NUMBER = 4;

export interface NumberField extends Span {
  /** Its path without list indices, such as `fields.len_body`. */
  path: string;
  value: number;
  littleEndian: boolean;
}

export interface Part extends Span {
  path: string;
}

/** A node with what surrounds it, outermost first. */
export interface Placed {
  node: Node;
  path: string;
  ancestors: Node[];
}

/** What a tree says about where things are. Nothing here knows a format. */
export interface Layout {
  /** Grouped by path, so that a table of 200 pointers is picked no more often than a single width. */
  numbers: NumberField[][];
  parts: Part[][];
  /** The items of each repeated field. */
  lists: Part[][];
  /** Where parts start, and the end of the file. */
  boundaries: number[];
}

export function readNumber(bytes: Uint8Array, { offset, length }: Span, littleEndian: boolean): number {
  let value = 0;
  for (let index = 0; index < length; index++)
    value = value * 256 + bytes[offset + (littleEndian ? length - 1 - index : index)]!;
  return value;
}

/** The bytes that store `value` in a field, wrapped around if it does not fit. */
export function numberBytes(
  { length, littleEndian }: Pick<NumberField, "length" | "littleEndian">,
  value: number,
): number[] {
  const bytes: number[] = [];
  for (let index = 0; index < length; index++) bytes.push((value >>> (index * 8)) & 0xff);
  return littleEndian ? bytes : bytes.reverse();
}

export function placeNodes(node: Node, path = "", ancestors: Node[] = [], placed: Placed[] = []): Placed[] {
  const around = [...ancestors, node];
  for (const child of node.children ?? []) {
    const childPath = /^\d+$/.test(child.name) ? `${path}[]` : path ? `${path}.${child.name}` : child.name;
    if (child.length > 0) placed.push({ node: child, path: childPath, ancestors: around });
    if (child.children) placeNodes(child, childPath, around, placed);
  }
  return placed;
}

/** A tree does not state byte order. A field's value shows it, and the other fields decide where it reads both ways. */
export function findNumbers(bytes: Uint8Array, placed: readonly Placed[]): Map<Placed, NumberField> {
  const leaves = placed.filter(
    ({ node }) => !node.children && node.length <= WIDEST_NUMBER && endOf(node) <= bytes.length,
  );
  const leaning = ({ node }: Placed): number =>
    Number(node.value === readNumber(bytes, node, true)) - Number(node.value === readNumber(bytes, node, false));
  const overall = leaves.reduce((sum, leaf) => sum + leaning(leaf), 0);
  return new Map(
    leaves.map((leaf) => {
      const { offset, length } = leaf.node;
      const littleEndian = (leaning(leaf) || overall) >= 0;
      return [
        leaf,
        { offset, length, path: leaf.path, littleEndian, value: readNumber(bytes, leaf.node, littleEndian) },
      ];
    }),
  );
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function layoutOf(size: number, placed: readonly Placed[], numbers: Iterable<NumberField>): Layout {
  const partOf = ({ node, path }: Placed): Part => ({ offset: node.offset, length: node.length, path });
  const inside = placed.filter(({ node }) => endOf(node) <= size);
  const items = inside.filter(({ path }) => path.endsWith("[]"));
  const larger = inside.filter(({ node }) => node.length > WIDEST_NUMBER);
  return {
    numbers: groupBy(numbers, ({ path }) => path),
    parts: groupBy(larger.map(partOf), ({ path }) => path),
    lists: groupBy(items, ({ ancestors }) => ancestors.at(-1)).map((list) => list.map(partOf)),
    boundaries: [...new Set([0, ...[...larger, ...items].map(({ node }) => node.offset), size])],
  };
}
