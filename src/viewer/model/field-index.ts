import type { Node, Span } from "../../core/node.js";
import { SpanIndex } from "./span-index.js";

/** A structure this small, such as a palette's R, G, B, is coloured as one field. */
const LARGEST_UNIT = 4;

export interface Leaf extends Span {
  node: Node;
  /** The field that is coloured as a whole, and its number in file order. */
  unit: Node;
  ordinal: number;
}

/** The items of a list are named by their index. */
export const stepName = ({ name }: Node): string => (/^\d+$/.test(name) ? `[${name}]` : name);

/** Goes from a byte to its field, and from a field up to the root. */
export class FieldIndex {
  readonly leaves: SpanIndex<Leaf>;
  private readonly parents = new Map<Node, Node>();

  constructor(readonly root: Node) {
    const leaves: Leaf[] = [];
    this.collect(root, leaves);
    this.leaves = new SpanIndex(leaves);
    this.leaves.items.forEach((leaf, at, all) => {
      const before = all[at - 1];
      if (before) leaf.ordinal = before.ordinal + (before.unit === leaf.unit ? 0 : 1);
    });
  }

  leafAt(offset: number): Node | undefined {
    return this.leaves.at(offset)[0]?.node;
  }

  /** From a child of the root down to the node itself. */
  pathTo(node: Node): Node[] {
    const parent = this.parents.get(node);
    return parent ? [...this.pathTo(parent), node] : [];
  }

  /** As `kt-inspect --select` takes it, such as `post_header.fields[0].id`. */
  nameOf(node: Node): string {
    return this.pathTo(node).map(stepName).join(".").replaceAll(".[", "[");
  }

  private collect(parent: Node, leaves: Leaf[]): void {
    for (const node of parent.children ?? []) {
      this.parents.set(node, parent);
      const unit = parent.length <= LARGEST_UNIT && node.length === 1 ? parent : node;
      if (node.children?.length) this.collect(node, leaves);
      else leaves.push({ offset: node.offset, length: node.length, node, unit, ordinal: 0 });
    }
  }
}
