import CRC32 from "crc-32";
import { ByteWriter } from "../../core/byte-writer.js";
import { asciiBytes, fromHex, startsWith } from "../../core/bytes.js";

export const PNG_SIGNATURE = fromHex("89 50 4E 47 0D 0A 1A 0A");

export const isPng = (bytes: Uint8Array): boolean => startsWith(bytes, PNG_SIGNATURE);

export function writeChunk(type: string, data: Uint8Array): Uint8Array {
  const name = asciiBytes(type);
  const checksum = CRC32.buf(data, CRC32.buf(name));
  return new ByteWriter(data.length + 12).u32be(data.length).bytes(name).bytes(data).u32be(checksum).finish();
}
