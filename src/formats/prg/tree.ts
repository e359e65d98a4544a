import { gapNode, unclaimed } from "../../core/gaps.js";
import { annotate, endOf, findNode, type Node, type Span } from "../../core/node.js";
import type { ReadContext } from "../../core/read-context.js";
import { hex, plural } from "../../core/wording.js";
import { GarminPrgSpec } from "../../generated/specs/garmin_prg.js";
import type { Program } from "./program.js";
import type { Resource } from "./resources.js";
import { isHeadTag, type Section } from "./sections.js";
import { stringAt, textOf } from "./symbols.js";
import type { Table } from "./tables.js";

/** Builds the tree of a program from where its parts were found to lie. */
export class ProgramTree {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly program: Program,
    private readonly pictures: ReadonlyMap<number, Node>,
    private readonly context: ReadContext,
  ) {}

  build(): Node {
    const { sections, tables, resources, symbols, end = this.bytes.length } = this.program;
    const parts = [
      ...[...tables, ...(symbols.table ? [symbols.table] : [])].map((table) => this.tableNode(table)),
      ...resources.map((resource) => this.resourceNode(resource)),
      ...symbols.strings.map((string) => this.resourceNode({ ...string, kind: "string" })),
    ].sort((a, b) => a.offset - b.offset);
    let next = 0;
    const children = sections.map((section, index) => {
      const first = next;
      while (next < parts.length && parts[next]!.offset < this.context.base + section.end) next++;
      return { ...this.sectionNode(section, parts.slice(first, next)), name: String(index) };
    });
    const root = this.context.parse(GarminPrgSpec, "garmin_prg", 0, 0).tree();
    const span = this.context.span(0, end);
    const isCut = this.program.end === undefined ? { broken: true } : {};
    const list: Node = { name: "sections", ...span, doc: findNode(root, "sections")?.doc, children, ...isCut };
    return { name: root.name, ...span, doc: root.doc, children: [list], ...isCut };
  }

  private sectionNode(section: Section, parts: Node[]): Node {
    const { offset, tag, start, end } = section;
    const node = this.context.parse(GarminPrgSpec, "section", offset, end).tree();
    const span = this.context.span(start, end - start);
    const meaning = findNode(node, "tag")?.meaning ?? "unknown";
    Object.assign(node, { length: end - offset, meaning, doc: meaning === "unknown" ? node.doc : undefined });
    annotate(node, "tag", { meaning: `${hex(tag, 8)}: ${meaning}` });
    annotate(node, "body", span);
    if (parts.length > 0) {
      const spare = unclaimed(span, parts).map((gap) => gapNode(gap, "Bytes that no table leads to."));
      annotate(node, "body", {
        children: [...parts.map((part, index) => ({ ...part, name: String(index) })), ...spare],
      });
    } else if (isHeadTag(tag) && end > start) {
      const head = this.context.parse(GarminPrgSpec, "head", start, end);
      const { apiMajor, apiMinor, apiPatch } = head.value;
      annotate(node, "body", { children: head.tree().children });
      if (head.complete) node.value = `API ${apiMajor}.${apiMinor}.${apiPatch}`;
    }
    return node;
  }

  private tableNode({ offset, length, subject, links }: Table): Node {
    const node = this.context.parse(GarminPrgSpec, "table", offset, offset + length).tree();
    findNode(node, "entries")?.children?.forEach((entry, index) => {
      const { id, target } = links[index]!;
      const name = this.program.symbols.nameOf(id) ?? findNode(entry, "id")?.meaning;
      Object.assign(entry, { value: name ?? hex(id), meaning: `at offset ${this.context.base + target}` });
    });
    return { ...node, value: plural(links.length, "entry", "entries"), meaning: `table of ${subject}` };
  }

  private resourceNode(resource: Resource): Node {
    const { offset, kind, id } = resource;
    const node = this.context.parse(GarminPrgSpec, "resource", offset, offset + 1).tree();
    const type = findNode(node, "type")?.meaning ?? "unknown type";
    const content = this.contentOf(resource);
    if (content) Object.assign(node, { length: 1 + content.length, children: [...(node.children ?? []), content] });
    const value = kind === "string" ? content?.value : id === undefined ? undefined : this.program.symbols.nameOf(id);
    if (value !== undefined) node.value = value;
    node.meaning =
      kind === "hollow" ? `hollow ${type}` : kind === "bitmap" ? kind : kind === "packed" ? "packed image" : type;
    return node;
  }

  private contentOf(resource: Resource): Node | undefined {
    const { offset, length, kind } = resource;
    const span: Span = this.context.span(offset + 1, length - 1);
    if (kind === "opaque") return { name: "data", ...span, doc: "Content whose layout is not described." };
    const string = kind === "string" && stringAt(this.bytes, offset, endOf(resource));
    if (!string) return this.pictures.get(offset);
    const node = this.context.parse(GarminPrgSpec, "string", offset + 1, endOf(resource)).tree();
    annotate(node, "text", { value: textOf(string) });
    return { ...node, value: textOf(string) };
  }
}
