import { patched } from "../../corpus/recipes/recipe.js";
import { ByteWriter } from "../../src/core/byte-writer.js";
import { asciiBytes, concatBytes, fromHex } from "../../src/core/bytes.js";

const repeated = (bytes: Uint8Array, times: number): Uint8Array =>
  new Uint8Array(bytes.length * times).map((_, at) => bytes[at % bytes.length]!);

function pkm(side: number, runs: number, tail: Uint8Array = new Uint8Array(0)): Uint8Array {
  const header = new ByteWriter(16).bytes(asciiBytes("PKM\0")).u8(1).u8(2).u16le(side).u16le(side).finish();
  return concatBytes([header, new Uint8Array(770), repeated(fromHex("02 07 FF FF"), runs), tail]);
}

function pms(width: number, height: number, stream: Uint8Array): Uint8Array {
  const fields = new Uint8Array(Uint32Array.of(width, height, 816, 48).buffer);
  return concatBytes([patched(patched(new Uint8Array(816), 0, fromHex("50 4D 01 00 30 00 08")), 24, fields), stream]);
}

const WIDE_ROW = 258 * 31;

/** Small files that claim huge pictures, or really expand to them. */
export const HOSTILE_FILES: Record<string, () => Uint8Array> = {
  "PKM, 65535x65535 of long runs": () => pkm(65535, 65535),
  "PKM, 65535x65535, cut after 100 runs": () => pkm(65535, 100),
  "PKM, 8192x8192 of long runs, just within the limit": () => pkm(8192, 1024, fromHex("02 07 04 00")),
  "PKM, 8192x8192, cut and padded with zeros": () => pkm(8192, 1024, new Uint8Array(4096)),
  "PKM, 8192x8192, with CR LF pairs": () => pkm(8192, 1024, fromHex("0D 0A 0D 0A 02 07 03 FE")),
  "PKM, 4096x4096 of long runs": () => pkm(4096, 256, fromHex("02 07 01 00")),
  "PMS, width 0 and 4 billion rows": () => pms(0, 4e9, fromHex("FF FF")),
  "PMS, width 1 and 2 billion rows": () => pms(1, 2e9, fromHex("01 02 03")),
  "PMS, 7998x8000 of copies": () =>
    pms(WIDE_ROW, 8000, concatBytes([repeated(fromHex("FD FE 07"), 31), new Uint8Array(62 * 7999).fill(0xff)])),
  "PMS, 7998x2000 of copies, cut": () =>
    pms(WIDE_ROW, 2000, concatBytes([repeated(fromHex("FD FE 07"), 31), new Uint8Array(62 * 1900).fill(0xff)])),
  "Garmin, 65535x65535 with no body": () => fromHex("0C11EE5E FFFFFFFF FFFF FFFF FFFF 0000 FFFF 08 0000"),
  "PMAP, a coordinate of 2 billion": () => asciiBytes("1\n#FF0000 1 2000000000;2000000000"),
  "PMAP, one pixel at 8191;8191": () => asciiBytes("1\n#FF0000 1 8191;8191"),
  "PMAP, 2 million repeated coordinates": () =>
    concatBytes([asciiBytes("1\n#FF0000 2000000"), repeated(asciiBytes(" 0;0"), 2e6)]),
};
