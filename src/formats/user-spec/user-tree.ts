import type { FieldDescription } from "../../core/kaitai/description.js";
import { descriptionOf, type Struct } from "../../core/kaitai/spec.js";
import { type Reading, TreeBuilder } from "../../core/kaitai/tree.js";
import { endOf, type Node } from "../../core/node.js";
import type { AddressSpace } from "./address-space.js";
import { BitCursor, restoreWideInteger } from "./exact-values.js";
import { bufferOf, LimitReached, startOf, type WorkBudget } from "./guarded-stream.js";

const DEEPEST_NESTING = 500;
/** What is kept of a list once the reading is refused. */
const ITEMS_AFTER_REFUSAL = 100;
const ITEMS_SHOWN = 16;

/** Something that went wrong, and the field in which it did. */
export interface Failure {
  error: unknown;
  path: string;
  node: Node;
  isInstance: boolean;
}

export interface Outcome {
  failures: Failure[];
  cycles: { path: string; node: Node }[];
}

export interface ParsedFile {
  bytes: Uint8Array;
  budget: WorkBudget;
  space: AddressSpace;
  /** The name of an enum's value, by the enum's dotted class path. */
  enumName(path: string, value: unknown): string | undefined;
}

/** Moves the nodes of unpacked data onto the field that holds it, since their offsets are not file offsets. */
function detach(node: Node, offset: number, source = "the unpacked data"): void {
  const place = node.length > 0 ? `byte ${node.offset} of ${source}` : undefined;
  node.meaning = [node.meaning, place].filter(Boolean).join(", ") || undefined;
  Object.assign(node, { offset, length: 0 });
  for (const child of node.children ?? []) detach(child, offset, source);
}

/** A list of bit fields can start in a byte that an earlier field fetched. */
function coverItems(list: Node): void {
  const offset = list.children?.[0]?.offset ?? list.offset;
  Object.assign(list, { offset, length: endOf(list) - offset });
}

/** Claims what a typed field consumed after the `size` bytes that its type was given. */
function addTerminator(node: Node, size: number): void {
  if (size >= node.length || !node.children) return;
  const span = { offset: node.offset + size, length: node.length - size };
  node.children.push({ name: "_terminator", ...span, doc: "The terminator that ends the field." });
}

/** A computed list has no bytes to show, so its first items are its value. */
function listValue(value: unknown): string | undefined {
  if (!Array.isArray(value) && !(value instanceof Uint8Array)) return undefined;
  const items = Array.from(value.slice(0, ITEMS_SHOWN), (item) => descriptionOf(item)?.id ?? listValue(item) ?? item);
  return `[${items.join(", ")}${value.length > ITEMS_SHOWN ? ", ..." : ""}]`;
}

/** Builds the tree of a spec that we did not write: anything in it may fail, loop or leave the file. */
export class UserTreeBuilder extends TreeBuilder {
  private readonly shown = new Map<string, { path: string; isOpen: boolean }>();
  private readonly bitCursor = new BitCursor();
  private depth = 0;
  /** The error of the last parse or instance, until the field that it belongs to is reached. */
  private pending: { error: unknown; isInstance: boolean } | undefined;

  constructor(
    private readonly file: ParsedFile,
    private readonly outcome: Outcome,
    private readonly path: string[] = [],
    private readonly fileBytes = file.bytes,
  ) {
    super(-file.space.baseOf(file.bytes.buffer) - file.bytes.byteOffset, false);
  }

  /** `error` is what ended the sequence, if anything did. */
  build(root: Node, struct: Struct, error?: unknown): Node {
    if (error !== undefined) this.pending = { error, isInstance: false };
    this.addFields(root, struct);
    this.claimPending(root);
    return root;
  }

  override addFields(node: Node, struct: Struct): Node {
    if (this.depth >= DEEPEST_NESTING) {
      this.pending = {
        error: new LimitReached(`structures nest more than ${DEEPEST_NESTING} deep`),
        isInstance: false,
      };
      this.claimPending(node);
      return node;
    }
    this.depth++;
    if (bufferOf(struct._io) === this.file.bytes.buffer) super.addFields(node, struct);
    else this.addUnpackedFields(node, struct);
    this.depth--;
    return node;
  }

  protected override onInstanceError(error: unknown): void {
    this.pending = { error, isInstance: true };
  }

  protected override fieldNode(parent: Node, struct: Struct, field: FieldDescription): Node | undefined {
    if (field.role === "sequence") return super.fieldNode(parent, struct, field);
    if (this.file.budget.isSpent) return undefined;
    const ofSequence = this.pending;
    this.pending = undefined;
    let node = super.fieldNode(parent, struct, field);
    if (this.pending) {
      node ??= { name: field.id, offset: Math.min(endOf(parent), this.file.bytes.length), length: 0, broken: true };
      this.claimPending(node, field.id);
    }
    if (node && field.role === "computed") {
      restoreWideInteger(node, this.file.bytes);
      const list = node.broken ? undefined : listValue(struct[field.property]);
      if (list) node.value ??= list;
    }
    this.pending = ofSequence;
    return node;
  }

  protected override nodeOf(reading: Reading): Node {
    const { value, at, field } = reading;
    const buffer = at.ioOffset === undefined ? this.file.bytes.buffer : this.file.space.bufferAt(at.ioOffset);
    if (buffer !== this.file.bytes.buffer) return this.nodeElsewhere(reading, buffer);
    const arr = this.file.budget.isSpent ? at.arr?.slice(0, ITEMS_AFTER_REFUSAL) : at.arr;
    this.path.push(reading.name);
    const node = this.nodeOnce({ ...reading, at: { ...at, arr } });
    const size = this.file.bytes.length;
    node.offset = Math.max(0, Math.min(node.offset, size));
    node.length = Math.max(0, Math.min(this.lengthOf(node, reading), size - node.offset));
    if (!at.arr && !descriptionOf(value)) this.bitCursor.place(node, field.bits);
    if (field.isTrimmed && descriptionOf(value) && !node.broken) this.endTrimmed(node, value as Struct);
    if (at.arr && field.bits) coverItems(node);
    if (at.enumName && !at.arr) node.meaning ??= this.file.enumName(at.enumName, value);
    restoreWideInteger(node, this.file.bytes);
    if (at.validationError ? at.validationError === this.pending?.error : node.broken) this.claimPending(node);
    this.path.pop();
    return node;
  }

  private endTrimmed(node: Node, { _io: inner }: Struct): void {
    if (bufferOf(inner) === this.file.bytes.buffer) addTerminator(node, inner.size);
  }

  /** A substream that broke inside still has its own size; a refused value is whole, and only what follows is unread. */
  private lengthOf(node: Node, { value, io }: Reading): number {
    const inner = descriptionOf(value) && (value as Struct)._io;
    if (!node.broken) return node.length;
    if (inner && inner !== io && bufferOf(inner) === bufferOf(io) && this.offsetOf(inner) === node.offset)
      return inner.size;
    const last = node.children?.at(-1);
    return last && last.length > 0 ? endOf(last) - node.offset : node.length;
  }

  /** Offsets can lead to one structure many times, or in a circle. It is opened only the first time. */
  private nodeOnce(reading: Reading): Node {
    const { value, at, field } = reading;
    const type = descriptionOf(value);
    if (!type || field.role !== "positioned" || at.end === undefined) return super.nodeOf(reading);
    const key = `${type.id} ${(at.ioOffset ?? 0) + (at.start ?? 0)} ${at.end}`;
    const earlier = this.shown.get(key);
    if (!earlier) {
      const entry = { path: this.path.join("."), isOpen: true };
      this.shown.set(key, entry);
      const node = super.nodeOf(reading);
      entry.isOpen = false;
      return node;
    }
    const node = super.nodeOf({ ...reading, value: undefined });
    node.meaning = `the same as ${earlier.path}`;
    if (earlier.isOpen) this.outcome.cycles.push({ path: this.path.join("."), node });
    return node;
  }

  private offsetOf(stream: Reading["io"]): number {
    return startOf(stream) - this.file.bytes.byteOffset;
  }

  private within(buffer: ArrayBufferLike, build: (inner: UserTreeBuilder) => Node): Node {
    const bytes = buffer === this.fileBytes.buffer ? this.fileBytes : new Uint8Array(buffer);
    const inner = new UserTreeBuilder({ ...this.file, bytes }, this.outcome, [...this.path], this.fileBytes);
    inner.depth = this.depth;
    inner.pending = this.pending;
    const node = build(inner);
    this.pending = inner.pending;
    return node;
  }

  /** An instance whose `io` leads into unpacked data, or back out of it. It stands at the end of its own stream. */
  private nodeElsewhere(reading: Reading, buffer: ArrayBufferLike): Node {
    const node = this.within(buffer, (inner) => inner.nodeOf(reading));
    detach(
      node,
      this.offsetOf(reading.io) + reading.io.size,
      buffer === this.fileBytes.buffer ? "the file" : undefined,
    );
    return node;
  }

  private addUnpackedFields(node: Node, struct: Struct): void {
    const { children = [] } = this.within(bufferOf(struct._io), (inner) =>
      inner.addFields({ ...node, offset: 0, length: inner.file.bytes.length }, struct),
    );
    for (const child of children) detach(child, node.offset);
    const length = Math.min(node.length, this.file.bytes.length - node.offset);
    node.children = [{ name: "_raw", offset: node.offset, length, doc: "The bytes as they are stored." }, ...children];
  }

  private claimPending(node: Node, name?: string): void {
    if (!this.pending) return;
    this.outcome.failures.push({ ...this.pending, node, path: [...this.path, ...(name ? [name] : [])].join(".") });
    this.pending = undefined;
  }
}
