import { asciiBytes, startsWith, toHex } from "../../core/bytes.js";
import { expand6 } from "../../core/color.js";
import type { Parsed } from "../../core/kaitai/parse.js";
import { paletteFromRgb } from "../../core/palette.js";
import type { ReadContext } from "../../core/read-context.js";
import { hex, plural } from "../../core/wording.js";
import type { Grafx2Pkm } from "../../generated/specs/grafx2_pkm.js";
import { pkmFindings } from "./findings.js";

export const SIGNATURE = asciiBytes("PKM");
export const PALETTE_OFFSET = 10;
export const MAX_COMPONENT = 63;

export const hasSignature = (bytes: Uint8Array): boolean => startsWith(bytes, SIGNATURE);

export function checkSignature(parsed: Parsed<Grafx2Pkm>, context: ReadContext): void {
  const { magic, version } = parsed.value;
  if (magic && !hasSignature(magic)) {
    const message = `the signature is ${toHex(magic, " ")}, not "PKM"`;
    context.report(pkmFindings.signature, parsed.locate("magic"), message);
  } else if (version) {
    context.report(pkmFindings.signature, parsed.locate("version"), `the version is ${version}; only 0 exists`);
  }
}

export function checkMarkers(parsed: Parsed<Grafx2Pkm> & { complete: true }, context: ReadContext): void {
  const { byteMarker, wordMarker } = parsed.value;
  if (byteMarker !== wordMarker) return;
  const message = `both markers are ${hex(byteMarker)}; every run is read as a byte run`;
  context.report(pkmFindings.equalMarkers, parsed.locate("word_marker"), message);
}

const EIGHT_BIT_VALUES = new Uint8Array(256).map((_, value) => expand6(value));

export const expandPalette = (rgb: Uint8Array): Uint8Array => paletteFromRgb(rgb, EIGHT_BIT_VALUES);

/** Reports components over 63, and gives the indices of the colours that have one. */
export function checkPalette(parsed: Parsed<Grafx2Pkm>, rgb: Uint8Array, context: ReadContext): Set<number> {
  const faulty: number[] = [];
  for (let at = 0; at < rgb.length; at++) if (rgb[at]! > MAX_COMPONENT) faulty.push(at);
  const colors = new Set(faulty.map((at) => Math.floor(at / 3)));
  const [first] = faulty;
  if (first !== undefined) {
    const others = colors.size > 1 ? `, as do values in ${plural(colors.size - 1, "more colour")}` : "";
    context.report(
      pkmFindings.paletteRange,
      { offset: parsed.locate("palette").offset + first, length: faulty.at(-1)! - first + 1 },
      `colour ${Math.floor(first / 3)} has the value ${rgb[first]}, which passes the greatest, 63${others}; readers disagree on such colours`,
    );
  }
  return colors;
}
