import type { Node } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";
import type { OpenedFile } from "./opened-file.js";
import type { RankRange } from "./packet-index.js";
import type { Selection, Target } from "./selection.js";
import { firstWhere } from "./span-index.js";

export interface TreeRow {
  depth: number;
  /** For a packet, the field that it lies in. */
  node: Node;
  packet?: Packet;
  /** Undefined for a row with nothing inside. */
  isOpen?: boolean;
  target: Target;
}

/** A field's row, and the rows of its packets, which are counted but never listed. */
interface Stretch {
  row: number;
  depth: number;
  node: Node;
  packets?: RankRange & { picture: number };
}

/** The visible rows of the field tree. A stream of two million packets costs no more than any other field. */
export class TreeRows {
  count = 0;
  private readonly stretches: Stretch[] = [];

  constructor(
    private readonly file: OpenedFile,
    private readonly unfolded: ReadonlySet<Node>,
  ) {
    this.addChildren(file.fields.root, 0);
  }

  at(row: number): TreeRow {
    const stretch = this.stretches[firstWhere(this.stretches.length, (at) => this.stretches[at]!.row > row) - 1]!;
    const { depth, node, packets } = stretch;
    if (packets && row > stretch.row) {
      const packet = this.file.pictures.get(packets.picture).packets.at(packets.first + row - stretch.row - 1);
      return { depth: depth + 1, node, packet, target: { kind: "packet", picture: packets.picture, packet } };
    }
    const canOpen = Boolean(node.children?.length) || this.packetsOf(node) !== undefined;
    return { depth, node, isOpen: canOpen ? this.unfolded.has(node) : undefined, target: { kind: "field", node } };
  }

  /** The row that stands for a selection: its packet, its field, or the nearest visible field around that. */
  rowOf({ node, picture, packets: [packet] }: Selection): number | undefined {
    const path = node ? this.file.fields.pathTo(node) : [];
    const visible = path.find((step) => !this.unfolded.has(step)) ?? node;
    const stretch = this.stretches.find((candidate) => candidate.node === visible);
    const listed = stretch?.packets;
    if (!packet || !listed || listed.picture !== picture) return stretch?.row;
    const rank = this.file.pictures.get(listed.picture).packets.rankOf(packet);
    return rank >= listed.first && rank < listed.end ? stretch.row + 1 + rank - listed.first : stretch.row;
  }

  private addChildren(parent: Node, depth: number): void {
    for (const node of parent.children ?? []) {
      const stretch: Stretch = { row: this.count++, depth, node };
      this.stretches.push(stretch);
      if (!this.unfolded.has(node)) continue;
      if (node.children?.length) this.addChildren(node, depth + 1);
      else stretch.packets = this.packetsOf(node);
      if (stretch.packets) this.count += stretch.packets.end - stretch.packets.first;
    }
  }

  private packetsOf(leaf: Node): Stretch["packets"] {
    const [picture] = this.file.pictures.streamingIn(leaf);
    if (picture === undefined) return undefined;
    const range = this.file.pictures.get(picture).packets.startingIn(leaf);
    return range.end > range.first ? { ...range, picture } : undefined;
  }
}
