import type { DecodedImage, Image } from "../../src/core/image.js";
import type { Node } from "../../src/core/node.js";
import type { Packet } from "../../src/core/packets.js";
import type { Input } from "../input.js";
import { findNumbers, groupBy, type Layout, layoutOf, placeNodes } from "./layout.js";
import { findLinks, type Link } from "./links.js";

const TEXT_SAMPLE = 512;
/** A text file is text from its start, but for a byte-order mark; a file with text inside is not. */
const SKIPPED_MARK = 3;
const SHORTEST_TEXT_FIELD = 64;
/** Of a longer stream, only the packets at both ends are kept. */
const MOST_PACKETS = 1024;
const MOST_PIXELS = 1024;

/** A file with what the mutators need to know of it. */
export interface Specimen extends Input, Layout {
  format: string;
  /** Its first picture, with only a sample of the pixels. */
  image?: Image;
  links: Link[];
  /** In stream order. */
  packets: Packet[];
  /** Indices into `packets` for each kind, so that a rare opcode is picked as often as a common one. */
  packetKinds: number[][];
  /** Stretches of plain text, as `[start, end]`. */
  texts: [number, number][];
}

const isTextByte = (byte: number): boolean => (byte >= 0x20 && byte < 0x7f) || byte === 9 || byte === 10 || byte === 13;

function isText(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, TEXT_SAMPLE);
  return (
    sample.length > 0 &&
    sample.filter(isTextByte).length >= sample.length * 0.85 &&
    new Set(sample).size > Math.min(5, sample.length >> 2)
  );
}

function packetsOf({ packets }: DecodedImage): Packet[] {
  if (!packets) return [];
  const count = Math.min(packets.length, MOST_PACKETS);
  return Array.from({ length: count }, (_, index) =>
    packets.at(index < count / 2 ? index : packets.length - count + index),
  );
}

function withoutTrace({ width, height, model, pixels, palette, alpha, premultiplied, format, meta }: Image): Image {
  return {
    width,
    height,
    model,
    pixels: pixels.slice(0, MOST_PIXELS),
    palette,
    alpha: alpha?.slice(0, MOST_PIXELS),
    premultiplied,
    format,
    meta,
  };
}

/** `read` is what `inspect` gave with `packets` on. Any format will do, also one from a user's own spec. */
export function specimenOf(
  input: Input & { format: string },
  read: { tree: Node; images: readonly DecodedImage[] },
): Specimen {
  const { bytes, extension, format } = input;
  const placed = placeNodes(read.tree);
  const longLeaves = placed
    .map(({ node }) => node)
    .filter(({ children, length }) => !children && length >= SHORTEST_TEXT_FIELD);
  const streams = [...read.images.flatMap((image) => image.streams), ...longLeaves];
  const texts = (
    isText(bytes.subarray(SKIPPED_MARK, 16)) && isText(bytes) ? [{ offset: 0, length: bytes.length }] : streams
  )
    .map(({ offset, length }): [number, number] => [offset, offset + length])
    .filter(([start, end]) => end - start > 8 && isText(bytes.subarray(start, end)));
  const isBinary = ({ offset }: Node): boolean => !texts.some(([start, end]) => offset >= start && offset < end);
  const numbers = findNumbers(
    bytes,
    placed.filter(({ node }) => isBinary(node)),
  );
  const packets = read.images
    .flatMap(packetsOf)
    .filter(({ offset, length }) => length > 0 && offset + length <= bytes.length);
  return {
    bytes,
    extension,
    format,
    ...layoutOf(bytes.length, placed, numbers.values()),
    links: findLinks(bytes, placed, numbers),
    packets,
    packetKinds: groupBy(packets.keys(), (index) => packets[index]!.kind),
    texts,
    image: read.images[0] && withoutTrace(read.images[0]),
  };
}
