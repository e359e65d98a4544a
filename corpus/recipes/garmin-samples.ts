import { ByteWriter } from "../../src/core/byte-writer.js";
import { concatBytes } from "../../src/core/bytes.js";
import type { EncodeOptions } from "../../src/core/encoder.js";
import type { Image } from "../../src/core/image.js";
import { encode } from "../../src/formats/encode/encode.js";
import { PACKED_SIGNATURE } from "../../src/formats/prg/resources.js";
import {
  GarminPrgCategory as Category,
  GarminPrgSectionTag as Tag,
  GarminPrgResourceType as Type,
} from "../../src/generated/specs/garmin_prg.js";
import { indexedPicture } from "./pictures.js";

const DEFAULT_LANGUAGE = 0x8002e7;
const utf8 = new TextEncoder();

export const bitmap = (image: Image, options: EncodeOptions = {}): Uint8Array =>
  encode(image, "garmin-bitmap", { lossy: true, align: 4, compress: false, ...options });

/** A watch face at ten past ten. `colors` are the surround, the dial, the hands and the rim. */
export function clock(size: number, colors: readonly number[]): Image {
  return indexedPicture(size, size, colors, (x, y) => {
    const [u, v] = [(2 * x + 1) / size - 1, (2 * y + 1) / size - 1];
    const radius = Math.sqrt(u * u + v * v);
    const onHand = v < 0.05 && Math.abs(v + Math.abs(u) * 0.6) < 0.1 && radius < (u > 0 ? 0.7 : 0.5);
    return radius > 0.98 ? 0 : radius > 0.82 ? 3 : onHand ? 2 : 1;
  });
}

export interface SampleResource {
  category: number;
  /** For the symbol table. */
  name: string;
  /** From the type byte on. */
  data: Uint8Array;
}

export const pictureResource = (name: string, data: Uint8Array = new Uint8Array(0)): SampleResource => ({
  category: Category.drawables,
  name,
  data: concatBytes([[Type.picture], data]),
});

const stringData = (text: string): Uint8Array =>
  new ByteWriter().u8(Type.string).u16be(utf8.encode(text).length).bytes(utf8.encode(text)).u8(0).finish();

export const stringResource = (name: string, text: string): SampleResource => ({
  category: Category.strings,
  name,
  data: stringData(text),
});

export function packedImage({ width, height }: Image, file: Uint8Array): Uint8Array {
  const header = new ByteWriter().bytes(PACKED_SIGNATURE).u16le(16).u16le(width).u16le(height).zeros(8);
  return header.u32le(file.length).bytes(file).finish();
}

type Entries = [id: number, offset: number][];

function table(entries: Entries): Uint8Array {
  const out = new ByteWriter().u16be(entries.length);
  for (const [id, offset] of entries) out.u32be(id).u32be(offset);
  return out.finish();
}

const tableSize = (entries: number): number => 2 + 8 * entries;

/** Where parts that follow each other start. */
const startsOf = (first: number, sizes: readonly number[]): number[] =>
  sizes.map((_, index) => sizes.slice(0, index).reduce((sum, size) => sum + size, first));

/** Categories, languages, a table for each category, then the data. The glance view gets the drawables too. */
function resourceSections(resources: readonly SampleResource[]): { main: Uint8Array; glance: Uint8Array } {
  const categories = [...new Set([Category.strings, Category.drawables, ...resources.map(({ category }) => category)])];
  const members = categories.map((id) => [...resources.keys()].filter((index) => resources[index]!.category === id));
  const sizes = [tableSize(categories.length), tableSize(1), ...members.map(({ length }) => tableSize(length))];
  const [, languages, ...starts] = startsOf(0, [...sizes, ...resources.map(({ data }) => data.length)]);
  const main = concatBytes([
    table(categories.map((id, index) => [id, id === Category.strings ? languages! : starts[index]!])),
    table([[DEFAULT_LANGUAGE, starts[0]!]]),
    // As in real programs, a table's order is not the file's.
    ...members.map((list) => table(list.toReversed().map((index) => [index + 1, starts[categories.length + index]!]))),
    ...resources.map(({ data }) => data),
  ]);
  return { main, glance: table([[Category.drawables, starts[1]!]]) };
}

function symbolSection(resources: readonly SampleResource[]): Uint8Array {
  const names = resources.map(({ name }) => stringData(name));
  const starts = startsOf(
    tableSize(names.length),
    names.map(({ length }) => length),
  );
  return concatBytes([table(starts.map((start, index) => [index + 1, start])), ...names]);
}

/** A debug build for API 4.2.1 that has resources, but no code. */
export function program(resources: readonly SampleResource[]): Uint8Array {
  const { main, glance } = resourceSections(resources);
  const sections: [number, ArrayLike<number>][] = [
    [Tag.head, [0, 4, 2, 1]],
    [Tag.code, []],
    [Tag.resources, main],
    [Tag.glanceResources, glance],
    [Tag.symbols, symbolSection(resources)],
    [Tag.end, []],
  ];
  const out = new ByteWriter();
  for (const [tag, body] of sections) out.u32be(tag).u32be(body.length).bytes(body);
  return out.finish();
}
