import { colorName } from "../../core/color.js";
import type { Finding } from "../../core/finding.js";
import type { DecodedImage } from "../../core/image.js";
import type { Node } from "../../core/node.js";
import { type Packet, Plane } from "../../core/packets.js";
import { printable } from "../../core/printable.js";
import { colorReader } from "../../core/rgba.js";
import { Trust } from "../../core/trust.js";
import { grouped, hex, pixelName, plural } from "../../core/wording.js";
import { catalogue } from "../../formats/catalogue.js";
import type { OpenedFile } from "./opened-file.js";
import type { Picture } from "./picture-store.js";
import { sourceOfPixel } from "./pixel-links.js";
import type { Selection, Target } from "./selection.js";
import { bytesName, offsetName, packetSize, shareName, spanName, valueName } from "./wording.js";

export interface Fact {
  label: string;
  text: string;
  /** Where choosing the fact leads. */
  target?: Target;
  swatch?: number;
}

export interface FactGroup {
  kind: string;
  title: string;
  facts: Fact[];
  doc?: string;
}

const TRUST_NAMES = ["trusted", "doubtful: an error touches it", "missing: the file has no data for it"];

const present = <Item>(items: (Item | false | undefined)[]): Item[] =>
  items.filter((item): item is Item => item !== undefined && item !== false);

function colorAt(image: DecodedImage, pixel: number): number {
  const colors = new Uint32Array(1);
  colorReader(image, { keepHidden: true })(colors, pixel);
  return colors[0]!;
}

function pixelGroup({ image, index }: Picture, pixel: number, packets: readonly Packet[]): FactGroup {
  const value = image.pixels[pixel]!;
  const color = colorAt(image, pixel);
  const trust = image.trust?.[pixel];
  const stored: Fact =
    image.model === "indexed"
      ? { label: "index", text: String(value), target: { kind: "color", picture: index, value } }
      : { label: "value", text: `0x${hex(value, image.pixels.BYTES_PER_ELEMENT * 2)}` };
  const facts = present<Fact>([
    trust !== Trust.missing && { label: "colour", text: colorName(color), swatch: color },
    trust !== Trust.missing && stored,
    image.alpha && { label: "alpha", text: String(image.alpha[pixel]) },
    trust !== undefined && { label: "trust", text: TRUST_NAMES[trust]! },
  ]);
  const doc = image.packets && packets.length === 0 ? "No packet makes this pixel." : undefined;
  return { kind: "Pixel", title: pixelName(pixel, image.width), facts, doc };
}

function packetGroup({ image, index, bytes }: Picture, packet: Packet, pixel = packet.first): FactGroup {
  const bit = packet.bit === undefined ? "" : `, bit ${packet.bit}`;
  const link = (label: string, text: string, to: number): Fact => ({
    label,
    text: `${text}${pixelName(to, image.width)}`,
    target: { kind: "pixel", picture: index, pixel: to },
  });
  const source = sourceOfPixel(packet, pixel);
  const facts = present<Fact>([
    { label: "bytes", text: bytesName(bytes, packet) },
    { label: "place", text: `${packetSize(packet)} at ${offsetName(packet.offset)}${bit}` },
    packet.count > 0 && packet.first < image.pixels.length
      ? link("makes", `${plural(packet.count, "pixel")} from `, packet.first)
      : { label: "makes", text: "no pixel" },
    source !== undefined && link("copies", "pixel ", source),
    source === undefined && packet.source !== undefined && { label: "copies", text: "from outside the picture" },
    packet.value !== undefined && { label: "value", text: `${packet.value} (0x${hex(packet.value >>> 0)})` },
  ]);
  const kind = packet.plane === Plane.alpha ? "Alpha packet" : "Packet";
  return { kind, title: packet.kind.name, facts, doc: packet.kind.doc };
}

function fieldGroup({ fields, source }: OpenedFile, node: Node): FactGroup {
  const value = valueName(node, source.bytes);
  const facts = present<Fact>([
    value !== "" && { label: "value", text: value },
    { label: "place", text: spanName(node) },
    node.broken === true && { label: "broken", text: "the data ends inside this field" },
  ]);
  // The items of a list have no text of their own.
  const doc = fields.pathTo(node).findLast((step) => step.doc)?.doc;
  return { kind: "Field", title: printable(fields.nameOf(node)), facts, doc };
}

function findingGroup(finding: Finding): FactGroup {
  const kind = catalogue.find(({ code }) => code === finding.code);
  const facts = [
    { label: finding.severity, text: printable(finding.message) },
    { label: "place", text: spanName(finding) },
  ];
  return { kind: "Finding", title: kind?.title ?? finding.code, facts, doc: kind?.explanation };
}

/** The bytes from an offset on, read as each kind of number. */
function byteGroup(bytes: Uint8Array, offset: number): FactGroup {
  const view = new DataView(bytes.buffer, bytes.byteOffset + offset, bytes.length - offset);
  const bothOrders = (read: (littleEndian: boolean) => number): string => `${read(true)} LE · ${read(false)} BE`;
  const facts = present<Fact>([
    { label: "u8", text: `${view.getUint8(0)} · 0b${view.getUint8(0).toString(2).padStart(8, "0")}` },
    view.byteLength >= 2 && { label: "u16", text: bothOrders((little) => view.getUint16(0, little)) },
    view.byteLength >= 4 && { label: "u32", text: bothOrders((little) => view.getUint32(0, little)) },
  ]);
  return { kind: "Byte", title: `${grouped(offset)} (${offsetName(offset)})`, facts };
}

function litGroup({ marks, color }: Selection, { image }: Picture): FactGroup | undefined {
  if (!marks || (marks.litCount === 0 && color === undefined)) return undefined;
  const title = `${plural(marks.litCount, "pixel")} (${shareName(marks.litCount, image.pixels.length)})`;
  return { kind: color === undefined ? "Lit" : `Index ${color}`, title, facts: [] };
}

/** What there is to say of a selection, the chosen thing first. */
export function factsOf(file: OpenedFile, selection: Selection): FactGroup[] {
  const { target, node, cursor, pixel, packets, spans } = selection;
  const { bytes } = file.source;
  const picture = selection.picture === undefined ? undefined : file.pictures.get(selection.picture);
  const isRange = target.kind === "byte" && (target.anchor ?? target.offset) !== target.offset;
  return present<FactGroup>([
    target.kind === "finding" && findingGroup(target.finding),
    isRange && { kind: "Range", title: spanName(spans[0]!), facts: [] },
    picture && pixel !== undefined && pixelGroup(picture, pixel, packets),
    ...packets.map((packet) => picture && packetGroup(picture, packet, pixel)),
    picture && packets.length === 0 && litGroup(selection, picture),
    node && fieldGroup(file, node),
    cursor !== undefined && byteGroup(bytes, cursor),
  ]);
}
