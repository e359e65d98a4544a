import iconv from "iconv-lite";
import type { KsyField, KsySpec, KsyType } from "../../src/core/kaitai/ksy.js";

const INTEGER_TYPE = /^[us]([1248])(le|be)?$/;
const INTEGER = /^-?(0x[\da-f_]+|0b[01_]+|0o[0-7_]+|\d[\d_]*)$/i;
const LITERAL = String.raw`"[^"]*"|'[^']*'|\[[^\]]*\]|-?\d\w*`;
const COMPARISON = new RegExp(String.raw`(\w+) *[=!]= *(${LITERAL})`, "g");

/** Bytes that mean something in a format, and where the spec says so. */
export interface Token {
  name: string;
  bytes: Uint8Array;
}

interface Field extends KsyField {
  contents?: unknown;
  valid?: unknown;
  encoding?: string;
  "repeat-until"?: unknown;
}

interface Type extends KsyType {
  meta?: { endian?: unknown; encoding?: string };
}

/** A field, with the defaults of the types around it. */
interface Placed {
  id: string;
  field: Field;
  owner: Type;
  endian: unknown;
  encoding: string | undefined;
  enums: NonNullable<KsyType["enums"]>;
}

function fieldsOf(owner: Type, outer?: Pick<Placed, "endian" | "encoding" | "enums">): Placed[] {
  const { endian = outer?.endian, encoding = outer?.encoding } = owner.meta ?? {};
  const scope = { endian, encoding, enums: { ...outer?.enums, ...owner.enums } };
  const sequence = (owner.seq ?? []).map((field): [string, Field] => [field.id ?? "unnamed", field]);
  return [
    ...[...sequence, ...Object.entries(owner.instances ?? {})].map(([id, field]) => ({ id, field, owner, ...scope })),
    ...Object.values(owner.types ?? {}).flatMap((type) => fieldsOf(type, scope)),
  ];
}

function integerOf(text: string): bigint | undefined {
  return INTEGER.test(text) ? BigInt(text.replace(/[-_]/g, "")) * (text.startsWith("-") ? -1n : 1n) : undefined;
}

/** In both byte orders where the file itself chooses one. */
function integerBytes(value: bigint, { field, endian }: Placed): Uint8Array[] {
  const [, width, order = endian] = INTEGER_TYPE.exec(String(field.type)) ?? [];
  if (!width) return [];
  const little = Uint8Array.from({ length: Number(width) }, (_, at) => Number((value >> BigInt(at * 8)) & 0xffn));
  return [...(order === "be" ? [] : [little]), ...(order === "le" ? [] : [little.toReversed()])];
}

function contentBytes(contents: unknown): Uint8Array {
  const parts = [contents]
    .flat()
    .map((part) => (typeof part === "string" ? Buffer.from(part) : Buffer.of(Number(part))));
  return Buffer.concat(parts);
}

/** How a field stores a literal of the expression language. Anything that is no literal gives nothing. */
function literalBytes(literal: unknown, place?: Placed): Uint8Array[] {
  const text = Array.isArray(literal) ? `[${literal}]` : String(literal).trim();
  if (/^("[^"\\]*"|'[^']*')$/.test(text))
    return [iconv.encode(text.slice(1, -1), place?.field.encoding ?? place?.encoding ?? "utf8", { addBOM: false })];
  const integer = integerOf(text);
  if (integer !== undefined) return place ? integerBytes(integer, place) : [];
  const items = /^\[(.+)\]$/.exec(text)?.[1]?.split(",") ?? [];
  const values = items.map((item) => integerOf(item.trim()));
  return values.length === 0 || values.includes(undefined) ? [] : [Uint8Array.from(values, Number)];
}

function validLiterals(valid: unknown): unknown[] {
  if (valid === undefined) return [];
  if (typeof valid !== "object" || valid === null || Array.isArray(valid)) return [valid];
  return Object.entries(valid).flatMap(([rule, value]) => (rule === "any-of" ? value : [value]));
}

/** Pairs of a field's id and a literal that an expression holds it against. */
function comparisonsOf({ field }: Placed): [id: string, literal: string][] {
  const choice = typeof field.type === "object" ? field.type : undefined;
  const chooser = /\w*$/.exec(String(choice?.["switch-on"]))![0];
  const expressions = [field.if, field.value, field["repeat-until"]].join(" ");
  return [
    ...Object.keys(choice?.cases ?? {}).map((literal): [string, string] => [chooser, literal]),
    ...Array.from(expressions.matchAll(COMPARISON), ([, id, literal]): [string, string] => [id!, literal!]),
  ];
}

/** The fixed contents, enum values, `valid` values, switch cases and compared literals of specs, as files store them. */
export function specTokens(specs: readonly KsySpec[]): Token[] {
  const places = specs.flatMap((spec) => fieldsOf(spec as Type));
  const allEnums: Placed["enums"] = Object.assign(
    {},
    ...places.map(({ enums }) => enums),
    ...specs.map(({ enums }) => enums),
  );
  const named = (name: string, spellings: Uint8Array[]): Token[] => spellings.map((bytes) => ({ name, bytes }));
  return places.flatMap((place) => {
    const { id, field, owner, enums } = place;
    const enumName = field.enum?.split("::").at(-1) ?? "";
    const fieldCalled = (other: string): Placed | undefined =>
      places.find((near) => near.id === other && near.owner === owner) ?? places.find((far) => far.id === other);
    return [
      ...named(id, field.contents === undefined ? [] : [contentBytes(field.contents)]),
      ...validLiterals(field.valid).flatMap((literal) => named(id, literalBytes(literal, place))),
      ...Object.entries(enums[enumName] ?? allEnums[enumName] ?? {}).flatMap(([value, member]) =>
        named(`${id}_${typeof member === "object" ? member.id : member}`, literalBytes(value, place)),
      ),
      ...comparisonsOf(place).flatMap(([other, literal]) => named(other, literalBytes(literal, fieldCalled(other)))),
    ];
  });
}
