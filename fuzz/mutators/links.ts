import CRC32 from "crc-32";
import { endOf, type Node } from "../../src/core/node.js";
import type { NumberField, Placed } from "./layout.js";

const SIZE_NAME = /(len|size)[^.]*$/;
const OFFSET_NAME = /(ofs|offset|pointer|ptr|sector)[^.]*$/;
const COUNT_NAME = /(num|count)[^.]*$/;
/** An offset counts bytes or sectors. */
const UNITS = [1, 256, 512];
/** A field whose name says nothing is taken for a size only if a chance match is unlikely. */
const LEAST_UNNAMED_SIZE = 16;
/** Sizes and checksums lie close to what they describe. */
const NEIGHBOURS = 8;

/** A field that depends on the bytes from `start` to `end`. A size and an offset both measure a distance. */
export interface Link {
  kind: "size" | "offset" | "count" | "crc";
  field: NumberField;
  start: number;
  end: number;
  unit: number;
}

export const crcOf = (bytes: Uint8Array): number => CRC32.buf(bytes) >>> 0;

function neighboursOf({ node, ancestors }: Pick<Placed, "node" | "ancestors">): { before: Node[]; after: Node[] } {
  const siblings = ancestors.at(-1)?.children ?? [];
  const index = siblings[Number(node.name)] === node ? Number(node.name) : siblings.indexOf(node);
  return {
    before: siblings.slice(Math.max(0, index - NEIGHBOURS), index),
    after: siblings.slice(index + 1, index + 1 + NEIGHBOURS),
  };
}

function sizeLink(field: NumberField, placed: Placed): Link | undefined {
  if (!SIZE_NAME.test(field.path) && field.value < LEAST_UNNAMED_SIZE) return undefined;
  // A size may stand in a header of its own, beside what it measures.
  const header = { node: placed.ancestors.at(-1)!, ancestors: placed.ancestors.slice(0, -1) };
  const following = [...neighboursOf(placed).after, ...neighboursOf(header).after.slice(0, 1)];
  const sized = following.find(({ length }) => length === field.value);
  const whole = placed.ancestors.findLast(({ length }) => length === field.value);
  const reachesEnd = placed.ancestors.some((ancestor) => endOf(ancestor) === endOf(field) + field.value);
  const start = sized?.offset ?? whole?.offset ?? (reachesEnd ? endOf(field) : undefined);
  return start === undefined ? undefined : { kind: "size", field, start, end: start + field.value, unit: 1 };
}

function offsetLink(field: NumberField, { ancestors }: Placed, starts: ReadonlySet<number>): Link | undefined {
  if (!OFFSET_NAME.test(field.path)) return undefined;
  for (const unit of UNITS) {
    const base = ancestors.find(({ offset }) => starts.has(offset + field.value * unit));
    if (base) return { kind: "offset", field, start: base.offset, end: base.offset + field.value * unit, unit };
  }
  return undefined;
}

function countLink(field: NumberField, placed: Placed): Link | undefined {
  if (!COUNT_NAME.test(field.path)) return undefined;
  const list = neighboursOf(placed).after.find(({ children }) => children?.length === field.value);
  return list && { kind: "count", field, start: list.offset, end: endOf(list), unit: 1 };
}

function crcLink(field: NumberField, placed: Placed, bytes: Uint8Array): Link | undefined {
  if (field.length !== 4 || !/crc|sum|check/.test(field.path)) return undefined;
  const first = neighboursOf(placed)
    .before.flatMap((node) => [node, ...(node.children?.slice(1, NEIGHBOURS) ?? [])])
    .find(({ offset }) => crcOf(bytes.subarray(offset, field.offset)) === field.value);
  return first && { kind: "crc", field, start: first.offset, end: field.offset, unit: 1 };
}

/** Finds the fields that describe other bytes, by trying whether their values fit. */
export function findLinks(bytes: Uint8Array, placed: readonly Placed[], numbers: Map<Placed, NumberField>): Link[] {
  const starts = new Set(placed.filter(({ node }) => node.children || node.length > 4).map(({ node }) => node.offset));
  return [...numbers].flatMap(([place, field]) => {
    if (field.value === 0) return [];
    return (
      crcLink(field, place, bytes) ??
      offsetLink(field, place, starts) ??
      countLink(field, place) ??
      sizeLink(field, place) ??
      []
    );
  });
}
