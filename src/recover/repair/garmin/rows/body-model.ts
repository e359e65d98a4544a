import {
  alphaStart,
  bodySize,
  hasAlphaMap,
  type Layout,
  MAP_ENTRY_SIZE,
  paddingFill,
  rowBytes,
  rowsStart,
} from "../../../../formats/garmin/layout.js";
import { alphaFromStored, CLEAR } from "../../../../formats/garmin/rows.js";
import { BIT, type Plane, PlaneModel } from "./plane-model.js";

/** The cost of each byte of a map entry that is sound, and of one that is not. */
const [SOUND_ENTRY, WRONG_ENTRY] = [3 * BIT, 14 * BIT];
/** The cost of a colour that is brighter than its alpha allows, and what rounding may add to a component. */
const [TOO_BRIGHT, ROUNDING] = [4 * BIT, 8];
const RULED_OUT = 1000 * BIT;

/** Whether the four bytes at `at` are a 16-bit colour value or the transparent entry. */
export function isMapEntry(data: Uint8Array, at: number): boolean {
  if (at < 0 || at + MAP_ENTRY_SIZE > data.length) return false;
  const [a, b, c, d] = [data[at]!, data[at + 1]!, data[at + 2]!, data[at + 3]!];
  return (a | b) === 0 || (a & b & c & d) === 0xff;
}

function holdsIndexPastMap(byte: number, { bpp, mapEntries }: Layout): boolean {
  if (mapEntries === 0 || bpp === 16) return false;
  for (let bit = 0; bit < 8; bit += bpp) if (((byte >> bit) & ((1 << bpp) - 1)) >= mapEntries) return true;
  return false;
}

export function planesOf(layout: Layout): Plane[] {
  const { width, height: rows, stride, bpp } = layout;
  const forbid = (test: (byte: number) => boolean): Uint8Array =>
    new Uint8Array(256).map((_, byte) => Number(test(byte)));
  const colors: Plane = {
    start: rowsStart(layout),
    rows,
    stride,
    used: rowBytes(layout),
    fill: paddingFill(layout),
    unit: bpp === 16 ? 2 : 1,
    forbidden: forbid((byte) => holdsIndexPastMap(byte, layout)),
  };
  if (!hasAlphaMap(layout)) return [colors];
  const forbidden = forbid((byte) => byte > CLEAR);
  return [colors, { start: alphaStart(layout), rows, stride: width, used: width, fill: 0, unit: 1, forbidden }];
}

/** How unlike a picture each byte of a body is, wherever in the data that body is taken to lie. */
export class BodyModel {
  readonly size: number;
  readonly planes: PlaneModel[];
  private scratch?: Uint8Array;

  constructor(
    readonly layout: Layout,
    training: Uint8Array,
  ) {
    this.size = bodySize(layout);
    this.planes = planesOf(layout).map((plane) => new PlaneModel(plane, training));
  }

  planeAt(position: number): PlaneModel {
    return this.planes.length > 1 && position >= this.planes[1]!.plane.start ? this.planes[1]! : this.planes[0]!;
  }

  /** See `PlaneModel.score`. Positions that `data` does not reach cost nothing. */
  score(data: Uint8Array, shift: number, aboveShift: number | undefined): Uint8Array {
    const costs = new Uint8Array(this.size);
    this.scoreMap(data, shift, costs);
    for (const plane of this.planes) plane.score(data, shift, aboveShift, costs);
    if (hasAlphaMap(this.layout) && this.layout.bpp === 16) this.scorePremultiplying(data, shift, costs);
    return costs;
  }

  /** The cost of a part of a body that is in place. */
  costBetween(body: Uint8Array, from: number, to: number): number {
    this.scratch ??= new Uint8Array(this.size);
    if (from < rowsStart(this.layout)) this.scoreMap(body, 0, this.scratch);
    for (const plane of this.planes) plane.score(body, 0, 0, this.scratch, [from, to]);
    return sumOf(this.scratch, from, Math.min(to, this.size));
  }

  /** The cost of the bytes that no healthy block has, in a part of a body that is in place. It outweighs any likeness. */
  penaltyBetween(body: Uint8Array, from: number, to: number): number {
    let count = 0;
    for (const { plane } of this.planes) {
      const { start, rows, stride, used, forbidden } = plane;
      for (let at = Math.max(from, start); at < Math.min(to, start + rows * stride); at++)
        if (forbidden[body[at]!] && (at - start) % stride < used) count++;
    }
    return count * RULED_OUT;
  }

  /**
   * No premultiplied component exceeds its alpha. Each plane is held against the other as counted from the data's
   * start and from its end, and is charged only if it fits neither.
   */
  private scorePremultiplying(data: Uint8Array, shift: number, costs: Uint8Array): void {
    const { width, height, stride } = this.layout;
    const surplus = data.length - this.size;
    const alphaAt = (at: number): number => (at >= 0 && at < data.length ? alphaFromStored(data[at]!) : 255);
    const brightnessAt = (at: number): number => {
      const value = at >= 0 && at + 1 < data.length ? data[at]! | (data[at + 1]! << 8) : 0;
      return value === 0xffff ? 0 : Math.max(value >> 11, (value >> 6) & 31, value & 31) * 8 - ROUNDING;
    };
    for (let y = 0, alpha = alphaStart(this.layout); y < height; y++) {
      for (let x = 0, color = rowsStart(this.layout) + y * stride; x < width; x++, color += 2, alpha++) {
        if (brightnessAt(color + shift) > Math.max(alphaAt(alpha), alphaAt(alpha + surplus)))
          costs[color]! += TOO_BRIGHT;
        if (Math.min(brightnessAt(color), brightnessAt(color + surplus)) > alphaAt(alpha + shift))
          costs[alpha]! += TOO_BRIGHT;
      }
    }
  }

  private scoreMap(data: Uint8Array, shift: number, costs: Uint8Array): void {
    for (let at = 0; at < rowsStart(this.layout) && at + shift < data.length; at += MAP_ENTRY_SIZE) {
      costs.fill(isMapEntry(data, at + shift) ? SOUND_ENTRY : WRONG_ENTRY, at, at + MAP_ENTRY_SIZE);
    }
  }
}

export function sumOf(costs: Uint8Array, from = 0, to = costs.length): number {
  let sum = 0;
  for (let at = from; at < to; at++) sum += costs[at]!;
  return sum;
}
