import { ByteWriter } from "../../src/core/byte-writer.js";
import { concatBytes } from "../../src/core/bytes.js";
import type { EncodeOptions } from "../../src/core/encoder.js";
import type { Image } from "../../src/core/image.js";
import { encode } from "../../src/formats/encode/encode.js";
import { PACKED_SIGNATURE } from "../../src/formats/prg/resources.js";
import {
  resourceSection,
  stringResource,
  symbolSection,
  writeProgram,
  writeTable,
} from "../../src/formats/prg/write.js";
import {
  GarminPrgCategory as Category,
  GarminPrgSectionTag as Tag,
  GarminPrgResourceType as Type,
} from "../../src/generated/specs/garmin_prg.js";
import { indexedPicture } from "./pictures.js";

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

export const textResource = (name: string, text: string): SampleResource => ({
  category: Category.strings,
  name,
  data: stringResource(utf8.encode(text)),
});

export function packedImage({ width, height }: Image, file: Uint8Array): Uint8Array {
  const header = new ByteWriter().bytes(PACKED_SIGNATURE).u16le(16).u16le(width).u16le(height).zeros(8);
  return header.u32le(file.length).bytes(file).finish();
}

/** A debug build for API 4.2.1 that has resources, but no code. Its glance view lists the pictures again. */
export function program(resources: readonly SampleResource[]): Uint8Array {
  const listed = resources.map((resource, index) => ({ ...resource, id: index + 1, text: utf8.encode(resource.name) }));
  const { body, categories } = resourceSection(listed);
  return writeProgram([
    { tag: Tag.head, body: Uint8Array.of(0, 4, 2, 1) },
    { tag: Tag.code, body: new Uint8Array(0) },
    { tag: Tag.resources, body },
    { tag: Tag.glanceResources, body: writeTable(categories.filter(([id]) => id === Category.drawables)) },
    { tag: Tag.symbols, body: symbolSection(listed) },
  ]);
}
