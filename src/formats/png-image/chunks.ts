import CRC32 from "crc-32";
import { ByteWriter } from "../../core/byte-writer.js";
import { asciiBytes, fromHex, startsWith } from "../../core/bytes.js";
import type { Span } from "../../core/node.js";
import { printable } from "../../core/printable.js";

export const PNG_SIGNATURE = fromHex("89 50 4E 47 0D 0A 1A 0A");

export const isPng = (bytes: Uint8Array): boolean => startsWith(bytes, PNG_SIGNATURE);

export interface PngFault extends Span {
  message: string;
}

export interface Chunk extends Span {
  type: string;
  data: Uint8Array;
  intact: boolean;
}

export function writeChunk(type: string, data: Uint8Array): Uint8Array {
  const name = asciiBytes(type);
  const checksum = CRC32.buf(data, CRC32.buf(name));
  return new ByteWriter(data.length + 12).u32be(data.length).bytes(name).bytes(data).u32be(checksum).finish();
}

/** The chunks up to IEND, with what is left of a cut one. */
export function readChunks(bytes: Uint8Array, faults: PngFault[]): Chunk[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks: Chunk[] = [];
  for (let offset = PNG_SIGNATURE.length; offset + 8 <= bytes.length; ) {
    const end = offset + 8 + view.getUint32(offset);
    const type = String.fromCharCode(...bytes.subarray(offset + 4, offset + 8));
    if (!/^[a-z]{4}$/i.test(type)) {
      faults.push({ offset, length: 8, message: `"${printable(type)}" is no chunk type; the rest cannot be read` });
      return chunks;
    }
    const whole = end + 4 <= bytes.length;
    const intact = !whole || CRC32.buf(bytes.subarray(offset + 4, end)) === view.getInt32(end);
    const length = Math.min(end + 4, bytes.length) - offset;
    if (!intact) faults.push({ offset, length, message: `the ${type} chunk fails its checksum` });
    chunks.push({ type, data: bytes.subarray(offset + 8, end), offset, length, intact });
    if (type === "IEND" && whole) return chunks;
    offset = end + 4;
  }
  faults.push({ offset: bytes.length, length: 0, message: "the file ends before its IEND chunk" });
  return chunks;
}
