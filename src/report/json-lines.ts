import { printableJson } from "./printable-json.js";

const isContainer = (value: unknown): value is object => typeof value === "object" && value !== null;

const isList = (value: object): value is Iterable<unknown> => Symbol.iterator in value;

function isFlat(value: unknown): boolean {
  if (!isContainer(value)) return true;
  return (Array.isArray(value) || !isList(value)) && !Object.values(value).some(isContainer);
}

function* membersOf(value: object): Generator<[prefix: string, member: unknown]> {
  if (isList(value)) for (const item of value) yield ["", item];
  else
    for (const [key, member] of Object.entries(value))
      if (member !== undefined) yield [`${JSON.stringify(key)}: `, member];
}

/**
 * Indented JSON, a line at a time, since a tree or a packet list can be longer than a string may be. A value with
 * nothing nested takes one line, and any iterable becomes an array.
 */
export function* jsonLines(value: unknown, indent = "", prefix = "", suffix = ""): Generator<string> {
  if (!isContainer(value) || isFlat(value)) {
    yield `${indent}${prefix}${printableJson(value ?? null)}${suffix}`;
    return;
  }
  yield `${indent}${prefix}${isList(value) ? "[" : "{"}`;
  let pending: [string, unknown] | undefined;
  for (const member of membersOf(value)) {
    if (pending) yield* jsonLines(pending[1], `${indent}  `, pending[0], ",");
    pending = member;
  }
  if (pending) yield* jsonLines(pending[1], `${indent}  `, pending[0]);
  yield `${indent}${isList(value) ? "]" : "}"}${suffix}`;
}
