import type { Match } from "../../core/format.js";
import { parse } from "../../core/kaitai/parse.js";
import { AlicesoftPmsSpec } from "../../generated/specs/alicesoft_pms.js";
import type { Depth } from "./commands.js";
import { HEADER_SIZE, hasSignature, SIGNATURE } from "./header.js";
import { probeSystem2 } from "./system2.js";

export function probePms(bytes: Uint8Array, depth: Depth): Match | undefined {
  const signed = hasSignature(bytes) || (bytes.length === 1 && bytes[0] === SIGNATURE[0]);
  if (!signed && bytes.length < HEADER_SIZE[1]) return depth === 8 ? probeSystem2(bytes) : undefined;
  const { version, lenHeader, bitsPerPixel, ofsPixelData = 0 } = parse(AlicesoftPmsSpec, "alicesoft_pms", bytes).value;
  const signs = [
    version === 1 || version === 2,
    lenHeader === HEADER_SIZE[1] || lenHeader === HEADER_SIZE[2],
    bitsPerPixel === 8 || bitsPerPixel === 16,
  ].filter(Boolean).length;
  const lostSignature = signs === 3 && ofsPixelData >= HEADER_SIZE[1] && ofsPixelData < bytes.length;
  if (!signed && !lostSignature) return depth === 8 ? probeSystem2(bytes) : undefined;
  // A file of unknown depth is reported as PMS8.
  if (depth !== (bitsPerPixel === 16 ? 16 : 8)) return undefined;
  if (signed && signs === 3) return "certain";
  return signs >= 2 ? "likely" : "weak";
}
