import { fromHex, startsWith } from "../../core/bytes.js";
import { parse } from "../../core/kaitai/parse.js";
import { endOf, type Span } from "../../core/node.js";
import { hex } from "../../core/wording.js";
import { GarminBitmapSpec } from "../../generated/specs/garmin_bitmap.js";
import { GarminPrgSpec, GarminPrgResourceType as Type } from "../../generated/specs/garmin_prg.js";
import { garminBitmap, resembles } from "../garmin/format.js";
import { hasSignature, headerFault, headerOf } from "../garmin/header.js";
import { HEADER_SIZE, SIGNATURE, SIZE_EXCESS } from "../garmin/layout.js";
import { PNG_SIGNATURE } from "../png-image/chunks.js";
import type { Section } from "./sections.js";
import { stringAt } from "./symbols.js";
import type { Link, TableFault, TableWalk } from "./tables.js";

export const PACKED_SIGNATURE = fromHex("1C 00 00 1C");
export const PACKED_HEADER_SIZE = 22;

/** A resource from its type byte on. But for a string, its length is all the room up to whatever comes next. */
export interface Resource extends Span {
  kind: "bitmap" | "packed" | "string" | "hollow" | "opaque";
  /** The symbol that a table gives it; absent when it was found by its signature. */
  id?: number;
}

export const isPicture = ({ kind }: Resource): boolean => kind === "bitmap" || kind === "packed";

/** Where a picture ends by its own header, if that makes sense. */
export function claimedEnd(bytes: Uint8Array, { kind, offset }: Resource): number | undefined {
  const start = offset + 1;
  if (kind === "packed") {
    const { lenFile } = parse(GarminPrgSpec, "packed_image", bytes.subarray(start)).value;
    return lenFile === undefined ? undefined : start + PACKED_HEADER_SIZE + lenFile;
  }
  const header = headerOf(parse(GarminBitmapSpec, "garmin_bitmap", bytes.subarray(start)));
  return header && !headerFault(header) && header.declaredEnd > HEADER_SIZE ? start + header.declaredEnd : undefined;
}

/** The pictures between `start` and `end`, by their signatures and a header that makes sense. */
export function scanPictures(bytes: Uint8Array, start: number, end: number, known?: ReadonlySet<number>): Resource[] {
  const found: Resource[] = [];
  for (let at = start + 1; at + SIGNATURE.length <= end; at++) {
    if (bytes[at] !== SIGNATURE[0] && bytes[at] !== PACKED_SIGNATURE[0]) continue;
    const isPacked =
      startsWith(bytes, PACKED_SIGNATURE, at) && startsWith(bytes, PNG_SIGNATURE, at + PACKED_HEADER_SIZE);
    if (!(isPacked || hasSignature(bytes, at)) || known?.has(at - 1)) continue;
    const picture: Resource = { kind: isPacked ? "packed" : "bitmap", offset: at - 1, length: end - at + 1 };
    if (claimedEnd(bytes, picture) !== undefined) found.push(picture);
  }
  return found;
}

/** Ends each resource where the next one, or the next of `stops`, begins. */
export function bounded(resources: readonly Resource[], stops: readonly Span[] = []): Resource[] {
  const starts = [...new Set([...resources, ...stops].map(({ offset }) => offset))].sort((a, b) => a - b);
  const next = new Map(starts.map((offset, index) => [offset, starts[index + 1] ?? Number.POSITIVE_INFINITY]));
  return resources
    .map((resource) => ({
      ...resource,
      length: Math.min(resource.length, next.get(resource.offset)! - resource.offset),
    }))
    .sort((a, b) => a.offset - b.offset);
}

/** What a link leads to, or else what is wrong with it. `starts` are all the places that links lead to. */
function classify(
  bytes: Uint8Array,
  { id, target }: Link,
  end: number,
  starts: ReadonlySet<number>,
): Resource | string {
  const type = bytes[target]!;
  const body = bytes.subarray(target + 1, end);
  const resource = (kind: Resource["kind"], length = end - target): Resource => ({ kind, id, offset: target, length });
  if (hasSignature(body)) return type === Type.picture ? resource("bitmap") : `a bitmap of type ${type} instead of 0`;
  if (body.length === 0 || starts.has(target + 1)) return resource("hollow", 1);
  if (type === Type.string) {
    const string = stringAt(bytes, target, end);
    return string ? resource("string", string.length) : "a string that does not end where its length says";
  }
  if (type !== Type.picture) return resource("opaque");
  if (resembles(body, PACKED_SIGNATURE, 1)) return resource("packed");
  const isBitmap = resembles(body, SIGNATURE, 1) || (garminBitmap.probe(body) && claimedEnd(bytes, resource("bitmap")));
  return isBitmap ? resource("bitmap") : "a picture with no known signature";
}

/** Finds the resources that the tables lead to, and adds to the walk's faults. */
function listedResources(bytes: Uint8Array, section: Section, walk: TableWalk, isCut: boolean): Resource[] {
  const resources = new Map<number, Resource>();
  for (const link of walk.links) {
    const { id, target, span, foreign } = link;
    if (resources.has(target) || (isCut && target >= section.end && target < section.declaredEnd)) continue;
    const found =
      target < section.end ? classify(bytes, link, section.end, walk.targets) : "a place outside the section";
    if (typeof found !== "string") resources.set(target, found);
    else if (!foreign && !(isCut && bytes[target] === Type.string)) {
      walk.faults.push({ span, message: `resource ${hex(id)} leads to offset ${target}, ${found}` });
    }
  }
  return [...resources.values()];
}

/** Something that starts inside a table, a string, or a picture whose own length is plausible. */
function findOverlap(
  bytes: Uint8Array,
  listed: readonly Resource[],
  walk: TableWalk,
  end: number,
): TableFault | undefined {
  const starts = new Set([end, ...walk.tables.keys(), ...listed.map(({ offset }) => offset)]);
  const firmLength = (resource: Resource): number => {
    if (resource.kind === "string") return resource.length;
    const claimed = isPicture(resource) ? claimedEnd(bytes, resource) : undefined;
    const pictureEnd = claimed && [claimed - SIZE_EXCESS, claimed].find((place) => starts.has(place));
    return pictureEnd ? pictureEnd - resource.offset : 1;
  };
  const spans = [...walk.tables.values(), ...listed.map((resource) => ({ ...resource, length: firmLength(resource) }))];
  spans.sort((a, b) => a.offset - b.offset);
  const inner = spans.findIndex((span, index) => index > 0 && span.offset < endOf(spans[index - 1]!));
  if (inner < 0) return undefined;
  const { offset } = spans[inner]!;
  const span = walk.links.find(({ target }) => target === offset)?.span ?? { offset, length: 1 };
  return { span, message: `a table leads to offset ${offset}, inside what starts at ${spans[inner - 1]!.offset}` };
}

/** Everything in the resource section, in file order. With damaged tables, only pictures are believed. */
export function findResources(bytes: Uint8Array, section: Section, walk: TableWalk, isCut: boolean): Resource[] {
  const listed = listedResources(bytes, section, walk, isCut);
  const overlap = walk.faults.length === 0 && findOverlap(bytes, listed, walk, section.end);
  if (overlap) walk.faults.push(overlap);
  const pictures = listed.filter(isPicture);
  const unlisted = scanPictures(bytes, section.start, section.end, new Set(pictures.map(({ offset }) => offset)));
  if (walk.faults.length > 0) return bounded([...pictures, ...unlisted]);

  const tables = [...walk.tables.values()];
  if (unlisted.length === 0) return bounded(listed, tables);
  // A signature inside a table, a string or a listed picture is only data.
  const claimed = new Uint8Array(section.end);
  for (const span of [...tables, ...bounded(listed, tables)]) {
    const own = "kind" in span && isPicture(span) ? claimedEnd(bytes, span) : undefined;
    const end = "kind" in span && span.kind === "opaque" ? span.offset + 1 : Math.min(endOf(span), own ?? endOf(span));
    claimed.fill(1, span.offset, end);
  }
  return bounded([...listed, ...unlisted.filter(({ offset }) => !claimed[offset])], tables);
}
