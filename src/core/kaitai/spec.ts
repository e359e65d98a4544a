import type Runtime from "kaitai-struct/KaitaiStream.js";
import { type FieldDescription, pascalCase, type TypeDescription } from "./description.js";

/** Users' compilers read this file. Under `nodenext` they find the runtime's class one `default` deeper. */
type KaitaiStream = InstanceType<typeof Runtime extends { default: infer Inner } ? Inner : typeof Runtime>;

/** Where a debug parser found a field, counted from the start of the stream that it was read from. */
export interface DebugPosition {
  start?: number;
  end?: number;
  ioOffset?: number;
  arr?: DebugPosition[];
  /** The dotted class path of the field's enum. */
  enumName?: string;
  validationError?: unknown;
}

export interface Struct {
  _io: KaitaiStream;
  _debug: Record<string, DebugPosition | undefined>;
  _read(): void;
  [property: string]: unknown;
}

export type StructClass = new (io: KaitaiStream, parent?: unknown, root?: unknown, ...parameters: unknown[]) => Struct;

/** The two parsers of a .ksy file. `Types` maps its type ids to what they parse into. */
export interface Spec<Types> {
  plain(type: keyof Types): StructClass;
  /** The parser that records positions: about four times slower, so it is built on first use. */
  debug(type: keyof Types): StructClass;
}

const descriptions = new WeakMap<object, TypeDescription>();

const nestedClass = (root: StructClass, id: string): StructClass | undefined => Reflect.get(root, pascalCase(id));

/** JSON has left out what is undefined, and objects of many shapes slow the tree builder down. */
function inOneShape({ id, property, doc, role, detail, bits, isTrimmed, names }: FieldDescription): FieldDescription {
  return { id, property, doc, role, detail, bits, isTrimmed, names };
}

/** Lets the tree builder find the docs of any object that `structClass` or a class nested in it makes. */
export function attachDescription(structClass: StructClass, description: TypeDescription): StructClass {
  descriptions.set(structClass, { ...description, fields: description.fields.map(inOneShape) });
  for (const type of description.types) {
    const nested = nestedClass(structClass, type.id);
    if (nested) attachDescription(nested, type);
  }
  return structClass;
}

export function descriptionOf(value: unknown): TypeDescription | undefined {
  return typeof value === "object" && value !== null ? descriptions.get(value.constructor) : undefined;
}

function classFinder(makeRoot: () => StructClass): (type: PropertyKey) => StructClass {
  const classes = new Map<PropertyKey, StructClass>();
  let root: StructClass | undefined;
  return (type) => {
    root ??= makeRoot();
    if (!classes.has(type)) classes.set(type, nestedClass(root, String(type)) ?? root);
    return classes.get(type)!;
  };
}

export function defineSpec<Types>(
  plain: StructClass,
  makeDebug: () => StructClass,
  describe: () => TypeDescription,
): Spec<Types> {
  return { plain: classFinder(() => plain), debug: classFinder(() => attachDescription(makeDebug(), describe())) };
}
