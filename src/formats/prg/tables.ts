import { isAllZero } from "../../core/bytes.js";
import { parse } from "../../core/kaitai/parse.js";
import type { Span } from "../../core/node.js";
import { plural } from "../../core/wording.js";
import { GarminPrgCategory as Category, GarminPrgSpec, type GarminPrgTable } from "../../generated/specs/garmin_prg.js";
import type { Section } from "./sections.js";

const COUNT_SIZE = 2;
const ENTRY_SIZE = 8;
const CATEGORY_NAMES = new Map<number, string>(Object.entries(Category).map(([name, id]) => [id, name]));

export const tableSize = (entries: number): number => COUNT_SIZE + entries * ENTRY_SIZE;

/** An entry of a table. Offsets here count from the start of the program. */
export interface Link {
  id: number;
  target: number;
  /** The entry itself. */
  span: Span;
  /** It belongs to a category that we do not know, so it is not held to any rule. */
  foreign?: boolean;
  /** For a link to a resource: the tables above it. */
  category?: number;
  language?: number;
}

export interface Table extends Span {
  /** What it lists. */
  subject: string;
  links: Link[];
}

export interface TableFault {
  span: Span;
  message: string;
}

/** The table at `offset`, with targets counted from `base`; undefined if it passes `end`. */
export function tableAt(
  bytes: Uint8Array,
  offset: number,
  end: number,
  base: number,
  subject: string,
): Table | undefined {
  if (offset + COUNT_SIZE > end) return undefined;
  // Judged before parsing, since a table that passes the end would be parsed up to there, twice.
  const length = tableSize((bytes[offset]! << 8) | bytes[offset + 1]!);
  if (offset + length > end) return undefined;
  const { entries } = parse(GarminPrgSpec, "table", bytes.subarray(offset, end)).value as GarminPrgTable;
  const links = entries.map(({ id, ofsTarget }, index) => ({
    id,
    target: base + ofsTarget,
    span: { offset: offset + tableSize(index), length: ENTRY_SIZE },
  }));
  return { offset, length, subject, links };
}

/** Follows the tables from the categories down to the links that lead to resources. */
export class TableWalk {
  readonly tables = new Map<number, Table>();
  readonly links: Link[] = [];
  readonly faults: TableFault[] = [];
  /** Every place that an entry leads to, readable or not. */
  readonly targets = new Set<number>();
  /** Tables that do not overlap cannot take more than this, which bounds the work on those that do. */
  private bytesLeft: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly resources: Section,
    /** The file ends inside the resources, so what lies past its end is lost, not wrong. */
    private readonly isCut: boolean,
  ) {
    this.bytesLeft = bytes.length;
  }

  /** Starts at the table of categories that opens a section. */
  followRoot({ start, end, declaredEnd }: Section): void {
    if (start === end) return;
    const root = tableAt(this.bytes, start, end, this.resources.start, "categories");
    if (!root) {
      const span = { offset: start, length: Math.min(COUNT_SIZE, end - start) };
      const message = `the table of categories passes the end of its section of ${plural(end - start, "byte")}`;
      if (end === declaredEnd) this.faults.push({ span, message });
      return;
    }
    this.tables.set(start, root);
    if (start === this.resources.start && root.links.length === 0 && !isAllZero(this.bytes.subarray(start, end))) {
      this.faults.push({ span: root, message: "the table of categories is empty, though data follows it" });
    }
    for (const category of root.links) this.followCategory(category);
  }

  private followCategory(link: Link): void {
    const name = CATEGORY_NAMES.get(link.id);
    const category = link.id;
    if (category !== Category.strings) {
      this.collect(this.open({ ...link, foreign: !name }, name ?? "an unknown category"), { category });
      return;
    }
    for (const language of this.open(link, "languages")) {
      this.collect(this.open(language, "strings"), { category, language: language.id });
    }
  }

  private collect(links: readonly Link[], above: Pick<Link, "category" | "language">): void {
    for (const link of links) {
      this.links.push({ ...link, ...above });
      this.targets.add(link.target);
    }
  }

  /** The entries of the table that a link leads to, unless they were given before. */
  private open({ id, target, span, foreign }: Link, subject: string): Link[] {
    if (id === 0 && target === this.resources.start) this.faults.push({ span, message: "an entry is all zeros" });
    if (this.tables.has(target)) return [];
    this.targets.add(target);
    const { start, end, declaredEnd } = this.resources;
    const table = this.bytesLeft > 0 ? tableAt(this.bytes, target, end, start, subject) : undefined;
    if (!table) {
      const message = `the table of ${subject} at offset ${target} does not fit in the resource section`;
      if (!foreign && !(this.isCut && target < declaredEnd)) this.faults.push({ span, message });
      return [];
    }
    this.bytesLeft -= table.length;
    if (foreign && table.links.some((link) => link.target >= declaredEnd)) return [];
    this.tables.set(target, table);
    return foreign ? table.links.map((link) => ({ ...link, foreign })) : table.links;
  }
}
