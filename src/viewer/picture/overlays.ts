import { packColor } from "../../core/color.js";
import type { DecodedImage, Image } from "../../core/image.js";
import { type PacketKind, type PacketLog, Plane } from "../../core/packets.js";
import { colorReader } from "../../core/rgba.js";
import { BLACK, mix, PATTERNS, type Shade } from "./shading.js";

/** What a view draws: colours, and on top of them a shade for each class of pixel. */
export interface Layer {
  width: number;
  height: number;
  readColors(colors: Uint32Array, first: number): void;
  /** For each pixel, 0 or its place in `shades` counted from 1. */
  classes?: Uint8Array;
  shades: readonly Shade[];
  /** Its brightness carries meaning, which dimming would falsify. */
  isChart?: boolean;
}

export interface Overlay {
  id: "none" | "trust" | "packets" | "cost" | "alpha";
  label: string;
  hint: string;
  appliesTo(image: DecodedImage): boolean;
  layerOf(image: DecodedImage): Layer;
}

export const hatched = (label: string, tint: number, isLine: (x: number, y: number) => boolean): Shade => ({
  label,
  tint,
  cover: 0.15,
  pattern: { isLine, color: tint },
  edged: true,
});

export function plainLayer(image: Image): Layer {
  const { width, height } = image;
  return { width, height, readColors: colorReader(image, { clearMissing: true }), shades: [] };
}

/** In the order of `Trust`. */
const TRUST_SHADES = [
  hatched("doubtful", 0xffb000ff, PATTERNS.rising),
  { ...hatched("missing", 0xe5484dff, PATTERNS.crossed), tint: 0x2a1416ff, cover: 0.85 },
];

/** The hues are those of the hex view. */
const FAMILY_TINTS: Record<PacketKind["family"], number> = {
  literal: 0xe8a33dff,
  run: 0x4f9df0ff,
  copy: 0x3fbf8fff,
  dictionary: 0xb583e8ff,
  control: 0xe86f9aff,
};

function kindShades(kinds: readonly PacketKind[]): Shade[] {
  const patterns = [undefined, ...Object.values(PATTERNS)];
  return kinds.map(({ name, family }, index) => {
    const elder = kinds.slice(0, index).filter((kind) => kind.family === family).length;
    const tint = mix(FAMILY_TINTS[family], elder % 2 ? 0xffffffff : BLACK, Math.min(0.7, elder * 0.22));
    const isLine = patterns[index % patterns.length];
    return { label: name, tint, cover: 0.85, pattern: isLine && { isLine, color: mix(tint, BLACK, 0.35) } };
  });
}

function packetLayer(image: DecodedImage, log: PacketLog): Layer {
  const classes = new Uint8Array(image.pixels.length);
  for (const { kind, plane, first, count } of log) {
    if (plane === Plane.color) classes.fill(log.kinds.indexOf(kind) + 1, first, first + count);
  }
  return { ...plainLayer(image), classes, isChart: true, shades: kindShades(log.kinds) };
}

/** Lighter is dearer, so the scale also reads in grey. */
const COST_STEPS = [
  { below: 1 / 16, label: "under 1/16", tint: 0x1b0c41ff },
  { below: 1 / 4, label: "under 1/4", tint: 0x57106eff },
  { below: 1, label: "under 1", tint: 0x9a2865ff },
  { below: 2, label: "1 to 2", tint: 0xd84c3eff },
  { below: 4, label: "2 to 4", tint: 0xf78410ff },
  { below: 8, label: "4 to 8", tint: 0xfac228ff },
  { below: Number.POSITIVE_INFINITY, label: "8 or more", tint: 0xfcffa4ff },
];

function costLayer(image: DecodedImage, log: PacketLog): Layer {
  const costs = new Float32Array(image.pixels.length);
  for (const { first, count, length, bits = length * 8 } of log) {
    const end = Math.min(first + count, costs.length);
    for (let pixel = first; pixel < end; pixel++) costs[pixel]! += bits / 8 / count;
  }
  const classes = new Uint8Array(costs.length);
  for (let pixel = 0; pixel < costs.length; pixel++) {
    let step = 0;
    while (costs[pixel]! >= COST_STEPS[step]!.below) step++;
    if (costs[pixel]! > 0) classes[pixel] = step + 1;
  }
  return {
    ...plainLayer(image),
    classes,
    isChart: true,
    shades: COST_STEPS.map(({ label, tint }) => ({ label, tint, cover: 1 })),
  };
}

/** The separate plane where there is one, and otherwise the alpha of the colours. */
function alphaLayer(image: Image): Layer {
  const plain = plainLayer(image);
  const readColors = (colors: Uint32Array, first: number): void => {
    plain.readColors(colors, first);
    for (let at = 0; at < colors.length; at++) {
      const alpha = image.alpha?.[first + at] ?? colors[at]! & 0xff;
      colors[at] = packColor(alpha, alpha, alpha);
    }
  };
  return { ...plain, readColors, isChart: true };
}

function mayBeTransparent({ alpha, model, palette }: Image): boolean {
  if (alpha) return true;
  return model === "indexed" ? Boolean(palette?.some((value, at) => at % 4 === 3 && value < 255)) : model !== "rgb565";
}

const hasPackets = ({ packets }: DecodedImage): boolean => Boolean(packets?.length);

export const OVERLAYS: readonly Overlay[] = [
  { id: "none", label: "Plain", hint: "The picture as it decodes", appliesTo: () => true, layerOf: plainLayer },
  {
    id: "trust",
    label: "Untrusted",
    hint: "Pixels that an error touches, or that the file lacks",
    appliesTo: ({ trustedPixels, pixels }) => trustedPixels < pixels.length,
    layerOf: (image) => ({ ...plainLayer(image), classes: image.trust, shades: TRUST_SHADES }),
  },
  {
    id: "packets",
    label: "Packets",
    hint: "The kind of packet that made each pixel",
    appliesTo: hasPackets,
    layerOf: (image) => packetLayer(image, image.packets!),
  },
  {
    id: "cost",
    label: "Bytes/pixel",
    hint: "The bytes spent on each pixel",
    appliesTo: hasPackets,
    layerOf: (image) => costLayer(image, image.packets!),
  },
  { id: "alpha", label: "Alpha", hint: "Opacity: white is opaque", appliesTo: mayBeTransparent, layerOf: alphaLayer },
];

/** The shades that occur, each with its number of pixels. */
export function legendOf({ classes, shades }: Layer): { shade: Shade; count: number }[] {
  const counts = new Uint32Array(256);
  if (classes) for (let pixel = 0; pixel < classes.length; pixel++) counts[classes[pixel]!]!++;
  return shades.map((shade, at) => ({ shade, count: counts[at + 1]! })).filter(({ count }) => count > 0);
}
