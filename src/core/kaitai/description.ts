import type { KsyField, KsySpec, KsyType } from "./ksy.js";

/** What the tree needs to know of a field, and the generated parser does not say. */
export interface FieldDescription {
  id: string;
  property: string;
  doc?: string;
  role: "sequence" | "positioned" | "computed";
  detail?: boolean;
  /** The width of a bit field. */
  bits?: number;
  /** Its bytes may end in a terminator, which its type does not see. */
  isTrimmed?: boolean;
  /** Value to name, for an enum declared in the same spec. */
  names?: Record<string, string>;
}

export interface TypeDescription {
  id: string;
  doc?: string;
  fields: FieldDescription[];
  types: TypeDescription[];
}

export function pascalCase(id: string): string {
  return id.replace(/(?:^|_+)(.?)/g, (_, letter: string) => letter.toUpperCase());
}

export function camelCase(id: string): string {
  return id.charAt(0) + pascalCase(id).slice(1);
}

type Enums = NonNullable<KsyType["enums"]>;

const oneLine = (doc: string | undefined): string | undefined => doc?.toString().replace(/\s+/g, " ").trim();

function describeField(id: string, field: KsyField, role: FieldDescription["role"], enums: Enums): FieldDescription {
  const members = field.enum ? enums[field.enum] : undefined;
  const names = Object.entries(members ?? {}).map(([value, member]) => [
    Number(value),
    typeof member === "object" ? member.id : String(member),
  ]);
  return {
    id,
    property: id.startsWith("_unnamed") ? id : camelCase(id),
    doc: oneLine(field.doc),
    role,
    detail: field["-kt-detail"],
    bits: Number(/^b(\d+)/.exec(String(field.type))?.[1]) || undefined,
    isTrimmed: field.terminator !== undefined || undefined,
    names: members && Object.fromEntries(names),
  };
}

function describeType(id: string, type: KsyType, outerEnums: Enums): TypeDescription {
  const enums = { ...outerEnums, ...type.enums };
  const sequence = (type.seq ?? []).map((field, index) =>
    describeField(field.id ?? `_unnamed${index}`, field, "sequence", enums),
  );
  const instances = Object.entries(type.instances ?? {})
    .filter(([, field]) => field["-kt-follow"] !== false)
    .map(([name, field]) => describeField(name, field, field.value === undefined ? "positioned" : "computed", enums));
  const types = Object.entries(type.types ?? {}).map(([name, nested]) => describeType(name, nested, enums));
  return { id, doc: oneLine(type.doc), fields: [...sequence, ...instances], types };
}

export function describeSpec(spec: KsySpec): TypeDescription {
  return describeType(spec.meta.id, spec, {});
}
