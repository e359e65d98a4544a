import { colorName } from "../../core/color.js";
import { UsageError } from "../../core/errors.js";
import type { DecodedImage } from "../../core/image.js";
import { type Packet, Plane } from "../../core/packets.js";
import { colorReader } from "../../core/rgba.js";
import { hex, pixelName, plural } from "../../core/wording.js";
import { indented } from "../text-layout.js";
import { bytesAPixel } from "./byte-query.js";
import type { Inspection, Screen } from "./inspection.js";
import { packetJson, packetText } from "./packet-list.js";

const TRUST_NAMES = ["trusted", "doubtful", "missing"] as const;

export type Point = readonly [x: number, y: number];

interface PixelAnswer {
  image: DecodedImage;
  pixel: number;
  color: string;
  trust: string;
  packets: Packet[];
  /** For a copied colour: where its value is stored, and how many copies lie between. */
  origin?: { pixel: number; packet: Packet; copies: number };
}

function onlyImage({ selection: { images } }: Inspection): DecodedImage {
  if (images.length > 1)
    throw new UsageError(`the file holds ${plural(images.length, "picture")}; choose one with --select`);
  if (!images[0]) throw new UsageError("there is no picture to look a pixel up in");
  return images[0];
}

/** A copy's source was always made by an earlier packet, so one walk backwards finds the whole chain. */
function originOf({ packets }: DecodedImage, start: Packet, pixel: number): PixelAnswer["origin"] {
  let found = { pixel, packet: start, copies: 0 };
  for (let index = start.index - 1; packets && index >= 0 && found.packet.source !== undefined; index--) {
    const wanted = found.packet.source + found.pixel - found.packet.first;
    const packet = packets.at(index);
    if (wanted >= packet.first && wanted < packet.first + packet.count)
      found = { pixel: wanted, packet, copies: found.copies + 1 };
  }
  return found.copies > 0 && found.packet.source === undefined ? found : undefined;
}

function answer(inspection: Inspection, [x, y]: Point): PixelAnswer {
  const image = onlyImage(inspection);
  if (x >= image.width || y >= image.height) {
    throw new UsageError(`pixel ${x},${y} is outside the ${image.width}x${image.height} picture; the first is 0,0`);
  }
  const pixel = y * image.width + x;
  const color = new Uint32Array(1);
  colorReader(image, { keepHidden: true })(color, pixel);
  const packets = image.packets?.atPixel(pixel) ?? [];
  const copy = packets.find(({ plane, source }) => plane === Plane.color && source !== undefined);
  const trust = TRUST_NAMES[image.trust?.[pixel] ?? 0]!;
  return { image, pixel, color: colorName(color[0]!), trust, packets, origin: copy && originOf(image, copy, pixel) };
}

export function pixelJson(inspection: Inspection, point: Point): object {
  const { image, pixel, color, trust, packets, origin } = answer(inspection, point);
  const asJson = (packet: Packet): object => packetJson(packet, image, inspection.bytes);
  const [x, y] = point;
  return {
    x,
    y,
    value: image.pixels[pixel],
    color,
    trust,
    packets: packets.map(asJson),
    origin: origin && asJson(origin.packet),
  };
}

/** Which bytes made one pixel. */
export function* pixelLines(inspection: Inspection, point: Point, { colors, columns }: Screen): Generator<string> {
  const { image, pixel, color, trust, packets, origin } = answer(inspection, point);
  const value = image.model === "indexed" ? `index ${image.pixels[pixel]}` : `value ${hex(image.pixels[pixel]!, 4)}`;
  function* describe(lead: string, packet: Packet, made: number): Generator<string> {
    const size = bytesAPixel(packet);
    const own = size === undefined ? "" : `; this pixel is at byte ${packet.offset + (made - packet.first) * size}`;
    yield* indented(`${lead}${packetText(packet, image, inspection.bytes)}${own}`, "  ", columns);
  }
  yield colors.bold(`pixel ${point.join(",")} is ${trust === "missing" ? "missing" : `${color} (${value}), ${trust}`}`);
  if (packets.length === 0) yield "  no byte of the file makes it";
  for (const packet of packets) yield* describe("", packet, pixel);
  if (origin) {
    const lead = `through ${plural(origin.copies, "copy", "copies")} it comes from ${pixelName(origin.pixel, image.width)}: `;
    yield* describe(lead, origin.packet, origin.pixel);
  }
}
