import KaitaiStream from "kaitai-struct/KaitaiStream.js";
import type { Node } from "../node.js";
import type { FieldDescription } from "./description.js";
import { type DebugPosition, descriptionOf, type Struct } from "./spec.js";

const LONGEST_TEXT_SHOWN_FOR_BYTES = 8;

/** The runtime turns a size of 2^31 or more into a negative one, which surfaces as a RangeError. */
export function isEndOfData(error: unknown): boolean {
  return error instanceof KaitaiStream.EOFError || error instanceof RangeError;
}

function plainValue(value: unknown): Node["value"] {
  if (typeof value === "number" || typeof value === "string" || typeof value === "boolean") return value;
  if (!(value instanceof Uint8Array) || value.length === 0 || value.length > LONGEST_TEXT_SHOWN_FOR_BYTES) return;
  return value.every((byte) => byte >= 0x20 && byte < 0x7f) ? String.fromCharCode(...value) : undefined;
}

function readInstance(struct: Struct, field: FieldDescription): unknown {
  const position = struct._io.pos;
  try {
    return struct[field.property];
  } catch (error) {
    if (!isEndOfData(error)) throw error;
    struct._io.seek(position);
    return struct[`_m_${field.property}`];
  }
}

class TreeBuilder {
  constructor(
    /** Added to a position in the underlying buffer to give a node's offset. */
    private readonly shift: number,
    private readonly outline: boolean,
  ) {}

  fieldsOf(struct: Struct, end: number): Node[] {
    const nodes: Node[] = [];
    for (const field of descriptionOf(struct)?.fields ?? []) {
      // Instances depend on the sequence, so they mean nothing after a break in it.
      if (field.role !== "sequence" && nodes.some((node) => node.broken)) break;
      if (field.detail && this.outline) continue;
      const value = field.role === "sequence" ? struct[field.property] : readInstance(struct, field);
      const position = struct._debug[field.role === "sequence" ? field.property : `_m_${field.property}`];
      if (field.role === "computed") {
        if (value !== undefined) nodes.push(this.describe({ name: field.id, offset: end, length: 0 }, value, field));
      } else if (position?.start !== undefined) {
        nodes.push(this.nodeOf(field.id, value, position, field, struct._io));
      }
    }
    return nodes;
  }

  private nodeOf(name: string, value: unknown, at: DebugPosition, field: FieldDescription, io: KaitaiStream): Node {
    const start = at.start ?? 0;
    const node: Node = { name, offset: this.shift + (at.ioOffset ?? 0) + start, length: (at.end ?? io.size) - start };
    if (at.end === undefined) node.broken = true;
    if (at.arr) {
      const items: unknown[] = Array.isArray(value) ? value : [];
      if (field.doc) node.doc = field.doc;
      const itemField = { ...field, doc: undefined };
      const children = at.arr.map((item, index) => this.nodeOf(String(index), items[index], item, itemField, io));
      if (children.length > 0) node.children = children;
      return node;
    }
    return this.describe(node, value, field);
  }

  private describe(node: Node, value: unknown, field: FieldDescription): Node {
    const type = descriptionOf(value);
    const shown = plainValue(value);
    const doc = field.doc ?? type?.doc;
    if (shown !== undefined) node.value = shown;
    if (field.names?.[String(shown)]) node.meaning = field.names[String(shown)];
    if (doc) node.doc = doc;
    if (type && field.role !== "computed") {
      const children = this.fieldsOf(value as Struct, node.offset + node.length);
      if (children.length > 0) node.children = children;
    }
    return node;
  }
}

/** Turns what a debug parser read, completely or not, into nodes that carry the spec's docs. */
export function buildTree(
  name: string,
  { struct, complete, length }: { struct: Struct; complete: boolean; length: number },
  bytes: Uint8Array,
  { base, outline }: { base: number; outline: boolean },
): Node {
  const children = new TreeBuilder(base - bytes.byteOffset, outline).fieldsOf(struct, base + length);
  const node: Node = { name, offset: base, length, doc: descriptionOf(struct)?.doc, children };
  if (!complete) node.broken = true;
  return node;
}
