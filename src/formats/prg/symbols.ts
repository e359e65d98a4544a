import { parse } from "../../core/kaitai/parse.js";
import { endOf, type Span } from "../../core/node.js";
import { hex } from "../../core/wording.js";
import { GarminPrgSpec, GarminPrgResourceType as Type } from "../../generated/specs/garmin_prg.js";
import type { Section } from "./sections.js";
import { type Table, type TableFault, tableAt } from "./tables.js";

const utf8 = new TextDecoder();

/** A string resource, from its type byte to its terminator. */
export interface StringResource extends Span {
  text: Uint8Array;
}

export interface Symbols {
  table?: Table;
  /** In file order, each once. */
  strings: StringResource[];
  /** The sound entries. */
  named: { id: number; text: Uint8Array }[];
  faults: TableFault[];
  nameOf(id: number): string | undefined;
}

export const textOf = ({ text }: StringResource): string => utf8.decode(text);

/** Undefined unless a whole, terminated string resource lies between `offset` and `end`. */
export function stringAt(bytes: Uint8Array, offset: number, end: number): StringResource | undefined {
  if (offset >= end || bytes[offset] !== Type.string) return undefined;
  const parsed = parse(GarminPrgSpec, "string", bytes.subarray(offset + 1, end));
  if (!parsed.complete || parsed.value.terminator !== 0) return undefined;
  return { offset, length: 1 + parsed.length, text: parsed.value.text };
}

export function readSymbols(bytes: Uint8Array, section: Section | undefined): Symbols {
  const byId = new Map<number, StringResource>();
  const nameOf = (id: number): string | undefined => (byId.has(id) ? textOf(byId.get(id)!) : undefined);
  const symbols: Symbols = { strings: [], named: [], faults: [], nameOf };
  if (!section || section.start === section.end) return symbols;
  const { start, end } = section;
  symbols.table = tableAt(bytes, start, end, start, "symbols");
  if (!symbols.table) {
    const message = "the symbol table passes the end of its section";
    symbols.faults.push({ span: { offset: start, length: Math.min(2, end - start) }, message });
    return symbols;
  }
  for (const { id, target, span } of symbols.table.links.toSorted((a, b) => a.target - b.target)) {
    const previous = symbols.strings.at(-1);
    const isFree = target >= endOf(previous ?? symbols.table);
    const string = isFree ? stringAt(bytes, target, end) : previous?.offset === target ? previous : undefined;
    if (!string) symbols.faults.push({ span, message: `symbol ${hex(id)} leads to no string at offset ${target}` });
    else byId.set(id, string);
    if (string && isFree) symbols.strings.push(string);
  }
  symbols.named = Array.from(byId, ([id, { text }]) => ({ id, text }));
  return symbols;
}
