import type { Format, Match } from "../../core/format.js";
import { garminCarving } from "./carving.js";
import { COLOR_MODE_NAMES } from "./color-modes.js";
import { garminEncoder } from "./encode/encoder.js";
import { garminFindings } from "./findings.js";
import { hasSignature } from "./header.js";
import { SIGNATURE } from "./layout.js";
import { GARMIN_BITMAP } from "./meta.js";
import { readBlock } from "./read.js";

/** Where every header since API 1.2 has FF FF. */
const FILLER_OFFSET = 12;

/** True when the bytes are what is left of `signature` after a cut, or after damage to at most `wrong` bytes. */
export function resembles(bytes: Uint8Array, signature: Uint8Array, wrong: number): boolean {
  const matching = signature.reduce((count, byte, at) => count + Number(bytes[at] === byte), 0);
  return bytes.length > 0 && matching >= (bytes.length < signature.length ? bytes.length : signature.length - wrong);
}

function probe(bytes: Uint8Array): Match | undefined {
  if (hasSignature(bytes)) return "certain";
  const hasFiller =
    bytes[FILLER_OFFSET] === 0xff && bytes[FILLER_OFFSET + 1] === 0xff && bytes[FILLER_OFFSET + 3] !== 0xff;
  return hasFiller || resembles(bytes, SIGNATURE, 2) ? "weak" : undefined;
}

export const garminBitmap: Format = {
  id: GARMIN_BITMAP,
  title: "Garmin Monkey C bitmap",
  extensions: [".mcb"],
  findings: Object.values(garminFindings),
  storesPixelValues: true,
  colorModes: COLOR_MODE_NAMES,
  probe,
  read: (bytes, context) => readBlock(bytes, context).tree,
  encoder: garminEncoder,
  carving: garminCarving,
};
