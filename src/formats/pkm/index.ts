import type { Format, Match } from "../../core/format.js";
import { pkmCarving } from "./carving/index.js";
import { pkmFindings } from "./findings.js";
import { hasSignature } from "./header.js";
import { readPkm } from "./read.js";
import { pkmEncoder } from "./write.js";

function probe(bytes: Uint8Array): Match | undefined {
  if (hasSignature(bytes)) return bytes[3] === 0 ? "certain" : "weak";
  // A file cut inside its signature.
  return bytes.length > 0 && bytes.length < 3 && "PKM".startsWith(String.fromCharCode(...bytes)) ? "weak" : undefined;
}

export const pkm: Format = {
  id: "pkm",
  title: "GrafX2 PKM",
  extensions: [".pkm"],
  findings: Object.values(pkmFindings),
  storesPixelValues: true,
  probe,
  read: readPkm,
  encoder: pkmEncoder,
  carving: pkmCarving,
};
