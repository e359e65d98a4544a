import { UsageError } from "../../core/errors.js";
import type { Entry } from "../../core/format.js";
import type { DecodedImage } from "../../core/image.js";
import { endOf } from "../../core/node.js";
import { FileState, ReadContext } from "../../core/read-context.js";
import { countTrusted } from "../../core/trust.js";
import { importPng } from "../../formats/png-image/index.js";
import { formatById } from "../../formats/registry.js";
import type { FileSource } from "../embedding.js";
import type { PictureInfo } from "./picture-store.js";

const PNG = "png";

/** A container lists a PNG inside it without decoding it, but a gallery should show it. */
export function decodePngEntry({ bytes, options }: FileSource, entry: Entry): DecodedImage | undefined {
  if (entry.format !== PNG) return undefined;
  const { offset, length, name } = entry;
  try {
    const { image } = importPng(bytes.subarray(offset, endOf(entry)), {
      maxPixels: options.maxPixels,
      metadata: false,
    });
    if (!image) return undefined;
    const trustedPixels = image.trust ? countTrusted(image.trust) : image.pixels.length;
    const streams = [{ offset, length }];
    return { ...image, format: PNG, offset, length, name, description: "PNG", trustedPixels, streams };
  } catch (error) {
    // Past the limit on pixels.
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** Reads one member of a container again, in place, so that its offsets count from the start of the file. */
export function decodeMember(source: FileSource, info: PictureInfo, packets: boolean): DecodedImage {
  if (info.format === PNG) return decodePngEntry(source, info)!;
  const member = source.bytes.subarray(info.offset, endOf(info));
  const format = formatById(info.format);
  const state = new FileState(member.length, { ...source.options, packets }, false);
  format.read(member, new ReadContext(state, format, member, info.offset));
  const { pixels, alpha, packets: log } = state.images[0]!;
  // All else stays as it was read with the container, which may have told the colours or cut the rows short.
  const count = info.width * info.height;
  return { ...info, pixels: pixels.subarray(0, count), alpha: alpha?.subarray(0, count), packets: log };
}
