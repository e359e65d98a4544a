import { ByteWriter } from "../../core/byte-writer.js";
import { concatBytes } from "../../core/bytes.js";
import { GarminPrgCategory as Category, GarminPrgResourceType as Type } from "../../generated/specs/garmin_prg.js";
import { SECTION_HEADER_SIZE } from "./sections.js";
import { tableSize } from "./tables.js";

const DEFAULT_LANGUAGE = 0x8002e7;

export interface SectionContent {
  tag: number;
  body: Uint8Array;
}

export interface ListedResource {
  id: number;
  category: number;
  /** For a string. */
  language?: number;
  /** From the type byte on. */
  data: Uint8Array;
}

type Entry = [id: number, offset: number];

export function writeTable(entries: readonly Entry[]): Uint8Array {
  const out = new ByteWriter().u16be(entries.length);
  for (const [id, offset] of entries) out.u32be(id).u32be(offset);
  return out.finish();
}

export const stringResource = (text: Uint8Array): Uint8Array =>
  new ByteWriter().u8(Type.string).u16be(text.length).bytes(text).u8(0).finish();

/** The table of categories, the resources in their order, then the other tables; and where each category's table is. */
export function resourceSection(resources: readonly ListedResource[]): { body: Uint8Array; categories: Entry[] } {
  const ids = [...new Set(resources.map(({ category }) => category))];
  const out = new ByteWriter().zeros(tableSize(ids.length));
  const append = (bytes: Uint8Array): number => out.bytes(bytes).length - bytes.length;
  const placed = resources.map((resource) => ({
    ...resource,
    language: resource.language ?? DEFAULT_LANGUAGE,
    offset: append(resource.data),
  }));
  const appendTable = (members: typeof placed): number =>
    append(writeTable(members.map(({ id, offset }) => [id, offset])));
  const categories = ids.map((id): Entry => {
    const members = placed.filter(({ category }) => category === id);
    if (id !== Category.strings) return [id, appendTable(members)];
    const languages = [...new Set(members.map(({ language }) => language))];
    const tables = languages.map(
      (language): Entry => [language, appendTable(members.filter((member) => member.language === language))],
    );
    return [id, append(writeTable(tables))];
  });
  const body = out.finish();
  body.set(writeTable(categories));
  return { body, categories };
}

export function symbolSection(symbols: readonly { id: number; text: Uint8Array }[]): Uint8Array {
  const names = new ByteWriter();
  const entries = symbols.map(({ id, text }): Entry => {
    const offset = tableSize(symbols.length) + names.length;
    names.bytes(stringResource(text));
    return [id, offset];
  });
  return concatBytes([writeTable(entries), names.finish()]);
}

/** The sections, and the zeros that close them. */
export function writeProgram(sections: readonly SectionContent[]): Uint8Array {
  const out = new ByteWriter();
  for (const { tag, body } of sections) out.u32be(tag).u32be(body.length).bytes(body);
  return out.zeros(SECTION_HEADER_SIZE).finish();
}
