import { parse } from "../../core/kaitai/parse.js";
import { GarminPrgSpec, GarminPrgSectionTag as Tag } from "../../generated/specs/garmin_prg.js";

export const SECTION_HEADER_SIZE = 8;

const KNOWN_TAGS: ReadonlySet<number> = new Set(Object.values(Tag));
/** Smaller tags are too likely to occur by chance to resume at. */
const LEAST_TELLING_TAG = 0x10000;
const LEAST_WIPED = 64;

export interface Section {
  /** Of its tag. */
  offset: number;
  tag: number;
  /** Its body, as far as there is one. */
  start: number;
  end: number;
  /** Where its body ends by its length field. */
  declaredEnd: number;
}

export interface Chain {
  /** With the closing zeros, if they were reached. */
  sections: Section[];
  /** Where the program ends; absent if the file ends first. */
  end?: number;
  /** The section that does not end where the next known one begins. */
  broken?: Section;
}

export const isHeadTag = (tag: number): boolean => tag === Tag.head || tag === Tag.headVersioned;
export const isKnownTag = (tag: number): boolean => tag !== Tag.end && KNOWN_TAGS.has(tag);
const isEnd = ({ tag, start, declaredEnd }: Section): boolean => tag === Tag.end && declaredEnd === start;

export function sectionAt(bytes: Uint8Array, offset: number): Section | undefined {
  const start = offset + SECTION_HEADER_SIZE;
  if (start > bytes.length) return undefined;
  const { tag = 0, lenBody = 0 } = parse(GarminPrgSpec, "section", bytes.subarray(offset)).value;
  return { offset, tag, start, end: Math.min(bytes.length, start + lenBody), declaredEnd: start + lenBody };
}

/** `seen` holds offsets that an earlier, fruitless walk passed, which keeps a search linear. */
function walk(bytes: Uint8Array, from: number, seen?: Set<number>): Chain {
  const sections: Section[] = [];
  for (let section = sectionAt(bytes, from); section && !seen?.has(section.offset); ) {
    seen?.add(section.offset);
    sections.push(section);
    if (isEnd(section)) return { sections, end: section.end };
    section = sectionAt(bytes, section.declaredEnd);
  }
  return { sections };
}

/** The first run of sections from `from` on that starts with a known tag and is closed properly. */
function findRest(bytes: Uint8Array, from: number): Chain | undefined {
  const seen = new Set<number>();
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let offset = from; offset + SECTION_HEADER_SIZE <= bytes.length; offset++) {
    const tag = words.getUint32(offset);
    if (tag < LEAST_TELLING_TAG || !KNOWN_TAGS.has(tag)) continue;
    // What follows a second head is another program.
    if (isHeadTag(tag) && words.getUint32(offset + 4) < LEAST_TELLING_TAG) return undefined;
    const rest = walk(bytes, offset, seen);
    if (rest.end !== undefined && isKnownTag(rest.sections.at(-2)!.tag)) return rest;
  }
  return undefined;
}

/**
 * The bytes before a tail that was wiped with zeros, which would pass for the end of the program. It shows by starting
 * well inside the last section and going on past the closing zeros.
 */
export function withoutWipedTail(bytes: Uint8Array): Uint8Array {
  const length = bytes.findLastIndex((byte) => byte !== 0) + 1;
  if (bytes.length - length <= LEAST_WIPED) return bytes;
  const { sections, end = bytes.length } = walk(bytes, 0);
  const isWiped = end < bytes.length && (sections.at(-2)?.end ?? 0) - length >= LEAST_WIPED;
  return isWiped ? bytes.subarray(0, length) : bytes;
}

/** Follows the sections, and takes the chain up again after one break in it. */
export function readChain(bytes: Uint8Array): Chain {
  const chain = walk(bytes, 0);
  if (chain.end === bytes.length || chain.sections.length === 0) return chain;
  const lastKnown = Math.max(
    0,
    chain.sections.findLastIndex(({ tag }) => isKnownTag(tag)),
  );
  const suspect = chain.sections[lastKnown]!;
  const rest = findRest(bytes, suspect.start);
  if (!rest) return chain;
  const broken = { ...suspect, end: rest.sections[0]!.offset };
  return { sections: [...chain.sections.slice(0, lastKnown), broken, ...rest.sections], end: rest.end, broken };
}
