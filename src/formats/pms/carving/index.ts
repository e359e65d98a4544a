import { isAllZero } from "../../../core/bytes.js";
import { anyBytes, type Carving, exactly, type Trial, upTo } from "../../../core/carving.js";
import { parse } from "../../../core/kaitai/parse.js";
import { endOf } from "../../../core/node.js";
import { AlicesoftPmsSpec } from "../../../generated/specs/alicesoft_pms.js";
import { fillTail, hasUnpackedRepeat } from "../../carving/fill.js";
import { foreignTail, ownEnd, type PixelData, streamEnd } from "../../carving/foreign-tail.js";
import { type Depth, Opcode } from "../commands.js";
import { SECTION_TITLE } from "../effects.js";
import { HEADER_SIZE, PALETTE_SIZE, SIGNATURE, sectionStarts } from "../header.js";
import { contentOf, plainSections, type Section, type SectionLayout, unpackSection } from "../sections.js";
import { streamFault, type WatchedStream, watchStream } from "./evidence.js";

const LONGEST_SIDE = 2 ** 17;
const WIDTH_OFFSET = 24;
const LONGEST_GAP = 4096;
const FURTHEST_SECTION = 2 ** 30;
/** A palette that gives this many used indices the same black has lost its end. */
const MOST_BLACKS = 4;

type Header = SectionLayout & { depth: Depth; length: number };

function headerOf(bytes: Uint8Array, depth: Depth): Header | undefined {
  const parsed = parse(AlicesoftPmsSpec, "alicesoft_pms", bytes);
  if (!parsed.complete) return undefined;
  const { width, height } = parsed.value;
  return { depth, width, height, length: parsed.length, starts: sectionStarts(parsed.value) };
}

function accepts(bytes: Uint8Array, at: number): boolean {
  if (isAllZero(bytes.subarray(at + WIDTH_OFFSET, at + WIDTH_OFFSET + 4))) return false;
  const parsed = parse(AlicesoftPmsSpec, "alicesoft_pms", bytes.subarray(at));
  if (!parsed.complete) return false;
  const { width, height, x, y, alphaDepth, reserved1, reserved2, reserved3, ofsPalette } = parsed.value;
  if (Math.min(width, height) < 1 || Math.max(width, height) > LONGEST_SIDE) return false;
  const offsets = Object.values(sectionStarts(parsed.value)).filter((offset) => offset !== undefined);
  const first = Math.min(...offsets);
  if (first < parsed.length || Math.max(...offsets) > FURTHEST_SECTION || new Set(offsets).size < offsets.length)
    return false;
  if (first === parsed.value.lenHeader) return true;
  // No known writer leaves a gap after the header, so all else must be as they write it.
  const inPalette = offsets.some((offset) => ofsPalette && offset > ofsPalette && offset < ofsPalette + PALETTE_SIZE);
  const isUsual = reserved1 + reserved2 + reserved3 === 0 && alphaDepth % 8 === 0 && Math.max(x, y) <= LONGEST_SIDE;
  return first <= LONGEST_GAP && isUsual && !inPalette;
}

function sectionsOf(bytes: Uint8Array, header: Header): Section[] {
  const sections = [...plainSections(bytes, header), watchStream("pixel_data", bytes, header)];
  if (header.starts.alpha_data !== undefined) sections.push(watchStream("alpha_data", bytes, header));
  return sections.sort((a, b) => a.offset - b.offset);
}

function pixelDataOf(section: Section, { width, depth }: Header): PixelData {
  const stride = section.name === "pixel_data" ? (width * depth) / 8 : width;
  return { start: section.offset, end: endOf(section), stride, highestLiteral: Opcode.escape - 1 };
}

/** Any bytes make a palette, but not noise or text after its start, and not one black for many of the picture's colours. */
function paletteIsCut(bytes: Uint8Array, palette: Section, header: Header): boolean {
  const tail = foreignTail(bytes, { start: palette.offset, end: endOf(palette), stride: 3 });
  if (tail && tail.kind !== "filler") return true;
  const firstBlank = Math.ceil(fillTail(contentOf(bytes, palette)) / 3);
  if (firstBlank === 0 || firstBlank > 256 - MOST_BLACKS || bytes[endOf(palette)] !== bytes[endOf(palette) - 1])
    return false;
  const pixels = new Uint8Array(Math.min(header.width * header.height, bytes.length * 16));
  unpackSection("pixel_data", bytes, header, pixels);
  return new Set(pixels.filter((index) => index >= firstBlank)).size >= MOST_BLACKS;
}

function faultOf(bytes: Uint8Array, section: Section, next: Section | undefined, header: Header): string | undefined {
  const title = SECTION_TITLE[section.name];
  const broken = section.unpacked?.faults.find(({ kind }) => kind !== "wrappedCopy");
  if (broken) return `${title} holds an impossible command at byte ${section.offset + broken.offset} of the file`;
  if (section.isCut) return `${title} ends early`;
  if (next && endOf(section) > next.offset) return `${title} runs into ${SECTION_TITLE[next.name]}`;
  // A section that ends just where the next one starts has proved itself.
  if (next?.offset === endOf(section)) return undefined;
  if (section.name === "palette")
    return !next && paletteIsCut(bytes, section, header) ? `${title} ends early` : undefined;
  return section.name === "comment"
    ? undefined
    : streamFault(bytes, section as WatchedStream, header, pixelDataOf(section, header));
}

function damagedEnd(bytes: Uint8Array, sections: readonly Section[], header: Header): number {
  const last = sections.at(-1)!;
  const stream = sections.find(({ unpacked }) => unpacked)!;
  const data = { ...pixelDataOf(stream, header), end: Math.min(bytes.length, endOf(last)) };
  if (last.unpacked) return streamEnd(bytes, data);
  // A palette may well end in zeros, so it is kept whole if any of it is there.
  const end = ownEnd(bytes, data);
  return end > last.offset ? data.end : end;
}

function trial(bytes: Uint8Array, depth: Depth): Trial {
  const header = headerOf(bytes, depth);
  if (!header) return { start: 0, end: bytes.length, ranOut: true, fault: "the header ends early" };
  const size = { width: header.width, height: header.height };
  const sections = sectionsOf(bytes, header);
  for (const [index, section] of sections.entries()) {
    const fault = faultOf(bytes, section, sections[index + 1], header);
    const ranOut = sections.some(({ isCut }) => isCut);
    if (fault) return { start: 0, end: damagedEnd(bytes, sections, header), size, ranOut, fault };
  }
  const last = sections.at(-1)!;
  const isPacked = (section: Section): boolean =>
    !section.unpacked || !hasUnpackedRepeat(contentOf(bytes, section), Opcode.escape - 1);
  return { start: 0, end: endOf(last), size, selfChecking: last.name !== "palette" && sections.every(isPacked) };
}

/** System 2 pictures have no signature, and are not found. */
export function pmsCarving(depth: Depth): Carving {
  const start = [...exactly(SIGNATURE), [1, 2], [0], Object.values(HEADER_SIZE), [0], [depth]];
  // With the high bytes of the width and height in the signature, few headers need parsing.
  const side = [...anyBytes(2), upTo(LONGEST_SIDE >> 16), [0]];
  return {
    signature: [...start, ...anyBytes(WIDTH_OFFSET - start.length), ...side, ...side],
    accepts,
    trial: (bytes) => trial(bytes, depth),
  };
}
