import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { DecodedImage } from "../../../src/core/image.js";
import { endOf } from "../../../src/core/node.js";
import { toColors } from "../../../src/core/rgba.js";
import { encode } from "../../../src/formats/encode/encode.js";
import { decode } from "../../../src/formats/read.js";
import { formatById } from "../../../src/formats/registry.js";

const LEAST_STREAM = 4096;
export const LZW_GROUP = "Garmin, LZW";

/** A healthy picture as a file of its own. */
export interface Sample {
  name: string;
  group: string;
  bytes: Uint8Array;
  image: DecodedImage;
  colors: Uint32Array;
}

export const streamBytes = ({ streams }: DecodedImage): number => streams.reduce((sum, { length }) => sum + length, 0);

function groupOf({ format, description }: DecodedImage): string {
  if (format === "garmin-bitmap") return /LZW/.test(description) ? LZW_GROUP : "Garmin, raw";
  return format.toUpperCase();
}

export function sampleOf(name: string, bytes: Uint8Array): Sample | undefined {
  const [image] = decode(bytes).images;
  return image && { name, group: groupOf(image), bytes, image, colors: toColors(image) };
}

/** The same picture as a compressed Garmin bitmap. Those of other programs are all small. */
export const asLzw = ({ name, image }: Sample): Sample =>
  sampleOf(`${name}.mcb`, encode(image, "garmin-bitmap", { lossy: true, compress: true }))!;

/** The pictures below some folders that have more than so many bytes of stream, those in archives too, each only once. */
export function findSamples(folders: readonly string[], leastStream = LEAST_STREAM): Sample[] {
  const samples = new Map<string, Sample>();
  const entries = folders.flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }));
  for (const path of entries
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .sort()) {
    const file = new Uint8Array(readFileSync(path));
    const { verdict, images } = decode(file, { fileName: path });
    if (verdict !== "valid" || /[\\/](findings|regressions|evidence|damaged)[\\/]/.test(path)) continue;
    for (const image of images) {
      if (streamBytes(image) <= leastStream || !formatById(image.format).storesPixelValues) continue;
      const bytes = file.slice(image.offset, endOf(image));
      const sample = sampleOf(basename(path) + (images.length > 1 ? `@${image.offset}` : ""), bytes);
      if (sample) samples.set(Buffer.from(bytes).toString("base64"), sample);
    }
  }
  return [...samples.values()];
}
