import { camelCase, pascalCase } from "../../src/core/kaitai/description.js";
import type { KsyField, KsySpec, KsyType } from "../../src/core/kaitai/ksy.js";

/** The .ksy type names in reach of a field, and the interface that each became. */
type Scope = ReadonlyMap<string, string>;

function namedType(name: string, scope: Scope): string {
  if (name === "b1") return "boolean";
  if (/^([usf][1248]|b\d+)(le|be)?$/.test(name)) return "number";
  if (name === "str" || name === "strz") return "string";
  const declared = scope.get(name.replace(/\(.*/, ""));
  if (!declared) throw new Error(`unknown type ${name}`);
  return declared;
}

function itemType(field: KsyField, scope: Scope): string {
  if (field.value !== undefined) return field["-kt-type"] ?? "number";
  if (field.type === undefined) return "Uint8Array";
  if (typeof field.type === "string") return namedType(field.type, scope);
  const cases = new Set(Object.values(field.type.cases).map((name) => namedType(name, scope)));
  if (!("_" in field.type.cases))
    cases.add(field.size === undefined && !field["size-eos"] ? "undefined" : "Uint8Array");
  return `(${[...cases].join(" | ")})`;
}

function declareField(id: string, field: KsyField, scope: Scope): string {
  const type = `${itemType(field, scope)}${field.repeat ? "[]" : ""}`;
  return `  readonly ${camelCase(id)}${field.if === undefined ? "" : "?"}: ${type};\n`;
}

function declareType(name: string, type: KsyType, outer: Scope): string {
  const nested = Object.entries(type.types ?? {});
  const scope = new Map([...outer, ...nested.map(([id]) => [id, name + pascalCase(id)] as const)]);
  const sequence = (type.seq ?? []).flatMap((field) => (field.id ? declareField(field.id, field, scope) : []));
  const instances = Object.entries(type.instances ?? {}).map(([id, field]) => declareField(id, field, scope));
  const enums = Object.entries(type.enums ?? {}).map(([id, members]) => {
    const constants = Object.entries(members).map(([value, member]) => {
      return `${camelCase(typeof member === "string" ? member : member.id)}: ${value}`;
    });
    return `export const ${name}${pascalCase(id)} = { ${constants.join(", ")} } as const;\n`;
  });
  const inner = nested.map(([id, nestedType]) => declareType(name + pascalCase(id), nestedType, scope));
  return [`export interface ${name} {\n`, ...sequence, ...instances, "}\n", ...enums, ...inner].join("");
}

/** An interface for each type of a spec, a constant for each enum, and a table of the types that can be parsed alone. */
export function declareTypes(spec: KsySpec): string {
  const name = pascalCase(spec.meta.id);
  const table = Object.keys(spec.types ?? {}).map((id) => `  ${id}: ${name}${pascalCase(id)};\n`);
  const types = declareType(name, spec, new Map([[spec.meta.id, name]]));
  return `${types}export interface ${name}Types {\n  ${spec.meta.id}: ${name};\n${table.join("")}}\n`;
}
