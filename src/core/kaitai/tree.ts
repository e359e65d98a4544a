import type KaitaiStream from "kaitai-struct/KaitaiStream.js";
import type { Node } from "../node.js";
import type { FieldDescription } from "./description.js";
import { type DebugPosition, descriptionOf, type Struct } from "./spec.js";
import { isEndOfData } from "./stream.js";

const LONGEST_TEXT_SHOWN_FOR_BYTES = 8;

function plainValue(value: unknown): Node["value"] {
  if (typeof value === "number" || typeof value === "string" || typeof value === "boolean") return value;
  if (!(value instanceof Uint8Array) || value.length === 0 || value.length > LONGEST_TEXT_SHOWN_FOR_BYTES) return;
  let text = "";
  for (let at = 0; at < value.length; at++) {
    if (value[at]! < 0x20 || value[at]! >= 0x7f) return undefined;
    text += String.fromCharCode(value[at]!);
  }
  return text;
}

/** One field or list item, as a debug parser left it. */
export interface Reading {
  name: string;
  value: unknown;
  at: DebugPosition;
  field: FieldDescription;
  /** The stream of the object that has the field. */
  io: KaitaiStream;
}

/** Turns what a debug parser read, completely or not, into nodes that carry the spec's docs. */
export class TreeBuilder {
  constructor(
    /** Added to a position in the underlying buffer to give a node's offset. */
    protected readonly shift: number,
    private readonly outline: boolean,
  ) {}

  addFields(node: Node, struct: Struct): Node {
    const children: Node[] = [];
    for (const field of descriptionOf(struct)?.fields ?? []) {
      // Instances depend on the sequence, so they mean nothing after a break in it.
      if (field.role !== "sequence" && node.broken) break;
      if (field.detail && this.outline) node.outlined = true;
      const child = field.detail && this.outline ? undefined : this.fieldNode(node, struct, field);
      if (child) children.push(child);
    }
    if (children.length > 0) node.children = children;
    return node;
  }

  protected fieldNode(parent: Node, struct: Struct, field: FieldDescription): Node | undefined {
    const isInstance = field.role !== "sequence";
    const value = isInstance ? this.readInstance(struct, field) : struct[field.property];
    if (field.role === "computed") {
      const node = { name: field.id, offset: parent.offset + parent.length, length: 0 };
      return value === undefined ? undefined : this.describe(node, value, field);
    }
    const at = struct._debug[isInstance ? `_m_${field.property}` : field.property];
    return at?.start === undefined ? undefined : this.nodeOf({ name: field.id, value, at, field, io: struct._io });
  }

  protected nodeOf({ name, value, at, field, io }: Reading): Node {
    const start = at.start ?? 0;
    const node: Node = { name, offset: this.shift + (at.ioOffset ?? 0) + start, length: (at.end ?? io.size) - start };
    if (at.end === undefined) node.broken = true;
    if (!at.arr) return this.describe(node, value, field);
    const items: unknown[] = Array.isArray(value) ? value : [];
    const itemField = { ...field };
    itemField.doc = undefined;
    const children = at.arr.map((item, index) =>
      this.nodeOf({ name: String(index), value: items[index], at: item, field: itemField, io }),
    );
    if (field.doc) node.doc = field.doc;
    if (children.length > 0) node.children = children;
    return node;
  }

  protected onInstanceError(error: unknown): void {
    if (!isEndOfData(error)) throw error;
  }

  private readInstance(struct: Struct, field: FieldDescription): unknown {
    const position = struct._io.pos;
    try {
      return struct[field.property];
    } catch (error) {
      this.onInstanceError(error);
      struct._io.seek(position);
      return struct[`_m_${field.property}`];
    }
  }

  private describe(node: Node, value: unknown, field: FieldDescription): Node {
    const type = descriptionOf(value);
    const shown = plainValue(value);
    const doc = field.doc ?? type?.doc;
    if (shown !== undefined) node.value = shown;
    if (field.names?.[String(shown)]) node.meaning = field.names[String(shown)];
    if (doc) node.doc = doc;
    return type && field.role !== "computed" ? this.addFields(node, value as Struct) : node;
  }
}

export function buildTree(
  name: string,
  { struct, complete, length }: { struct: Struct; complete: boolean; length: number },
  bytes: Uint8Array,
  { base, outline }: { base: number; outline: boolean },
): Node {
  const node: Node = { name, offset: base, length, doc: descriptionOf(struct)?.doc, children: [] };
  if (!complete) node.broken = true;
  return new TreeBuilder(base - bytes.byteOffset, outline).addFields(node, struct);
}
