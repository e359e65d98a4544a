import type { PixelArray } from "../../core/image.js";
import { PacketLog, Plane } from "../../core/packets.js";
import { doubt, followCopies, Trust } from "../../core/trust.js";
import { PMS_PACKETS } from "./commands.js";
import type { PmsHeader } from "./header.js";
import type { Doubts } from "./section-checks.js";
import { type Section, unpackSection } from "./sections.js";

export interface Planes {
  pixels: PixelArray;
  alpha?: Uint8Array;
}

/** Copies spread doubt, so a stream with faults is unpacked once more to see where they lead. */
function doubtsOfStream(
  name: "pixel_data" | "alpha_data",
  bytes: Uint8Array,
  header: PmsHeader,
  plane: PixelArray,
  doubts: Doubts,
): Uint8Array {
  const trust = new Uint8Array(plane.length);
  const { first = 0, count = 0 } = doubts[name] ?? {};
  trust.fill(Trust.doubtful, first, first + count);
  if (count > 0 && first + count >= plane.length) return trust;
  const packets = new PacketLog(PMS_PACKETS);
  unpackSection(name, bytes, header, plane, packets);
  for (const packet of packets) if (packet.source === packet.first) doubt(trust, packet.first, packet.first + 1);
  followCopies(trust, packets, Plane.color);
  return trust;
}

function doubtLostColors(trust: Uint8Array, pixels: PixelArray, palette: Section, doubts: Doubts): void {
  const soundColors = doubts.palette ? 0 : Math.floor(palette.length / 3);
  for (let pixel = 0; pixel < trust.length; pixel++) if (pixels[pixel]! >= soundColors) trust[pixel] ||= Trust.doubtful;
}

/** A pixel is trusted when its value, its colour and its alpha all come from data that no error touches. */
export function trustOf(
  bytes: Uint8Array,
  header: PmsHeader,
  { pixels, alpha }: Planes,
  sections: readonly Section[],
  doubts: Doubts,
): Uint8Array {
  const trust = doubts.pixel_data
    ? doubtsOfStream("pixel_data", bytes, header, pixels, doubts)
    : new Uint8Array(pixels.length);
  if (alpha && doubts.alpha_data) {
    const alphaTrust = doubtsOfStream("alpha_data", bytes, header, alpha, doubts);
    for (let pixel = 0; pixel < trust.length; pixel++) trust[pixel] ||= alphaTrust[pixel]!;
  }
  for (const section of sections) {
    const made = section.unpacked?.made ?? 0;
    if (section.name === "pixel_data") trust.fill(Trust.missing, made);
    if (section.name === "alpha_data") doubt(trust, made, trust.length);
    if (section.name === "palette" && (section.isCut || doubts.palette))
      doubtLostColors(trust, pixels, section, doubts);
  }
  return trust;
}
