import { asciiBytes, concatBytes } from "../../src/core/bytes.js";
import { encode } from "../../src/formats/encode/encode.js";
import { decode } from "../../src/formats/read.js";
import { indexedPicture, lighthouse, RAINBOW } from "./pictures.js";
import { patched, type Recipe, spliced } from "./recipe.js";

const SECTOR = 512;
const LETTER = "Dear Madam, thank you for the quick reply. We enclose the signed copy, just as you asked.\r\n";

const packed = (): Uint8Array => encode(lighthouse(96, 72), "pkm");

const unpacked = (): Uint8Array => encode(lighthouse(48, 36), "pkm", { writer: "unpacked" });

/** Index 10 is an LF, once in each of `rows` rows. */
const withLineFeeds = (rows: number): Uint8Array =>
  encode(
    indexedPicture(4, rows, RAINBOW.slice(0, 16), (x, y) => [3, 10, 5, 6 + y][x]!),
    "pkm",
  );

export const copiedAsText = (bytes: Uint8Array): Uint8Array =>
  Uint8Array.from(Array.from(bytes, (byte) => (byte === 0x0a ? [0x0d, 0x0a] : [byte])).flat());

/** The same pixels, with one run in the middle of the stream spelled out. */
function withSpelledOutRun(bytes: Uint8Array): Uint8Array {
  const runs = [...decode(bytes, { packets: true }).images[0]!.packets!].filter(({ kind }) => kind.family === "run");
  const { offset, length, count, value = 0 } = runs[runs.length >> 1]!;
  return spliced(bytes, offset, length, new Uint8Array(count).fill(value));
}

/** Cut at a sector boundary, with zeros enough to stand in for the lost pixels. */
function cutAndPadded(bytes: Uint8Array): Uint8Array {
  const kept = bytes.subarray(0, bytes.length - (bytes.length % SECTOR));
  return concatBytes([kept, new Uint8Array(8 * SECTOR)]);
}

const sign = (name: string, raises: string, why: string, make: () => Uint8Array): Recipe => ({
  path: `evidence/findings/${name}.pkm`,
  raises: `evidence.${raises}`,
  why,
  make,
});

export const recipes: Recipe[] = [
  sign("zeroed-sector", "blank", "One sector of an unpacked picture is zeros.", () =>
    patched(unpacked(), 3 * SECTOR, new Uint8Array(SECTOR)),
  ),
  sign("zero-padded", "padded-cut", "A cut file whose padding decodes as pixels, so it breaks no rule.", () =>
    cutAndPadded(packed()),
  ),
  sign("text-sector", "foreign-data", "One sector of an unpacked picture belongs to a letter.", () =>
    patched(unpacked(), 3 * SECTOR, asciiBytes(LETTER.repeat(6).slice(0, SECTOR))),
  ),
  sign("stray-index", "stray-index", "One pixel of a 16-colour picture became index 77.", () =>
    patched(unpacked(), 1000, [77]),
  ),
  sign("spelled-out-run", "unusual-packets", "One run is written as single pixels.", () => withSpelledOutRun(packed())),
  sign("copied-as-text", "text-mode", "Three LFs became CR LF.", () => copiedAsText(withLineFeeds(3))),
  sign("one-crlf", "line-endings", "The only LF became CR LF.", () => copiedAsText(withLineFeeds(1))),
];
