import { paintBlock } from "./garmin.js";
import { readBlock } from "./garmin-block.js";
import { bigEndian, demand, type Member } from "./picture.js";
import { readPng } from "./png.js";

const RESOURCES = 0xf00d600d;
const SECTIONS_WITH_TABLES = [RESOURCES, 0xdefeca7e, 0xd00dface];
const DRAWABLES = 0x8000a3;
const PACKED_HEADER = 22;

function listSections(bytes: Uint8Array): { tag: number; start: number; length: number }[] {
  const sections = [];
  for (let at = 0; at + 8 <= bytes.length && bigEndian(bytes, at, 4) + bigEndian(bytes, at + 4, 4) > 0; ) {
    const length = bigEndian(bytes, at + 4, 4);
    sections.push({ tag: bigEndian(bytes, at, 4), start: at + 8, length });
    at += 8 + length;
    demand(at <= bytes.length, "a section passes the end of the file");
  }
  return sections;
}

function readTable(bytes: Uint8Array, at: number): { id: number; offset: number }[] {
  return Array.from({ length: bigEndian(bytes, at, 2) }, (_, index) => ({
    id: bigEndian(bytes, at + 2 + index * 8, 4),
    offset: bigEndian(bytes, at + 6 + index * 8, 4),
  }));
}

/** Where each picture resource's content starts. */
function listPictures(bytes: Uint8Array): number[] {
  const sections = listSections(bytes).filter(({ length }) => length > 0);
  const base = sections.find(({ tag }) => tag === RESOURCES)?.start;
  if (base === undefined) return [];
  return SECTIONS_WITH_TABLES.flatMap((wanted) => sections.find(({ tag }) => tag === wanted) ?? [])
    .flatMap(({ start }) => readTable(bytes, start))
    .filter(({ id }) => id === DRAWABLES)
    .flatMap(({ offset }) => readTable(bytes, base + offset))
    .filter(({ offset }) => bytes[base + offset] === 0)
    .map(({ offset }) => base + offset + 1);
}

/** Which pictures count although no table lists them is a matter of judgement, so those are taken from `reported`. */
export function listPrg(bytes: Uint8Array, reported: readonly number[]): Member[] {
  const unlisted = reported.map((offset) => (bytes[offset] === 0x0c ? offset : offset - PACKED_HEADER));
  const starts = [...new Set([...listPictures(bytes), ...unlisted])]
    .filter((at) => at + 4 <= bytes.length)
    .sort((a, b) => a - b);
  const withSignature = (signature: number): number[] => starts.filter((at) => bigEndian(bytes, at, 4) === signature);
  const offsets = withSignature(0x0c11ee5e);
  const blocks = offsets.map((offset) => readBlock(bytes.subarray(offset)));
  return [
    ...blocks.map((block, index) => ({ offset: offsets[index], certain: true, read: () => paintBlock(block, blocks) })),
    ...withSignature(0x1c00001c).map((start) => ({
      offset: start + PACKED_HEADER,
      certain: false,
      read: () => readPng(bytes.subarray(start + PACKED_HEADER)),
    })),
  ];
}
