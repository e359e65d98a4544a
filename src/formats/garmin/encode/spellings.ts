import { ByteWriter } from "../../../core/byte-writer.js";
import { fromHex, toHex } from "../../../core/bytes.js";
import type { Image } from "../../../core/image.js";
import { toColors } from "../../../core/rgba.js";
import { colorModeNamed, entryColor } from "../color-modes.js";
import { hasAlphaMap, TRANSPARENT_ENTRY } from "../layout.js";
import type { GarminMeta } from "../meta.js";
import { alphaFromStored, storedFromAlpha } from "../rows.js";
import { shownColor, storeExactly } from "./nearest.js";
import type { Values } from "./write-block.js";

/*
 * A block can spell one colour in several ways: map entries repeat, many values are transparent, and premultiplied
 * components clip. A picture that went through plain RGBA has lost which was used, so the metadata lists each pixel
 * at which a colour's spelling changes. A spelling is a pixel value << 8 | alpha.
 */

/** A pixel (4 bytes) and its spelling (3). */
const RECORD_SIZE = 7;

/** The current spelling of each colour. */
class Speller {
  /** Grows when a colour needs a new entry. */
  readonly map: number[];
  private readonly mode;
  private readonly valueCount: number;
  private readonly spellings = new Map<number, number | undefined>();
  private readonly indices = new Map<number, number>();

  constructor(private readonly meta: GarminMeta) {
    this.mode = colorModeNamed(meta.colorMode);
    this.map = [...meta.map];
    this.valueCount = 2 ** meta.bpp;
    for (let index = Math.min(meta.map.length, this.valueCount) - 1; index >= 0; index--) {
      this.indices.set(shownColor(entryColor(this.mode, meta.map[index]!), 255), index);
    }
  }

  /** Undefined when the block's form cannot hold the colour. */
  spell(color: number): number | undefined {
    const known = this.spellings.get(color);
    if (known !== undefined) return known;
    const stored = storeExactly(this.mode, color, hasAlphaMap(this.meta));
    const value = stored && this.pixelValue(stored.value);
    const spelling = value === undefined || value >= this.valueCount ? undefined : (value << 8) | stored!.alpha;
    this.spellings.set(color, spelling);
    return spelling;
  }

  /** Ignores a spelling that the block's form cannot have. */
  adopt(value: number, storedAlpha: number): void {
    const { map } = this.meta;
    if (value >= this.valueCount || (map.length > 0 && value >= map.length)) return;
    const alpha = hasAlphaMap(this.meta) ? alphaFromStored(storedAlpha) : 255;
    this.spellings.set(shownColor(entryColor(this.mode, map[value] ?? value), alpha), (value << 8) | alpha);
  }

  private pixelValue(colorValue: number | undefined): number | undefined {
    if (this.meta.map.length === 0) return colorValue ?? this.mode.transparent;
    const color = colorValue === undefined ? 0 : this.mode.colorOf(colorValue);
    if (!this.indices.has(color)) {
      if (this.map.length >= Math.min(this.valueCount, 0xffff)) return undefined;
      this.indices.set(color, this.map.push(colorValue ?? TRANSPARENT_ENTRY) - 1);
    }
    return this.indices.get(color);
  }
}

function listSpellings(meta: GarminMeta, image: Image): string {
  const speller = new Speller(meta);
  const colors = toColors(image);
  const out = new ByteWriter();
  for (let pixel = 0, previous = -1; pixel < colors.length; pixel++) {
    const [value, alpha] = [image.pixels[pixel]!, image.alpha?.[pixel] ?? 255];
    const spelling = (value << 8) | alpha;
    if (spelling === previous) continue;
    previous = spelling;
    if (speller.spell(colors[pixel]!) === spelling) continue;
    out.u32be(pixel).u16be(value).u8(storedFromAlpha(alpha));
    speller.adopt(value, storedFromAlpha(alpha));
  }
  return toHex(out.finish());
}

/** Adds `spellings`, which costs a pass over the pixels and so is worked out only when read. */
export function withSpellings(meta: GarminMeta, image: Image): GarminMeta {
  let spellings: string | undefined;
  return Object.defineProperty(meta, "spellings", {
    enumerable: true,
    get: () => (spellings ??= listSpellings(meta, image)),
  });
}

/** Turns colours back into the values of the block that `meta` came from; undefined if its form cannot hold one. */
export function respell(
  colors: Uint32Array,
  meta: GarminMeta,
  spellings: string,
): (Values & { map: number[] }) | undefined {
  const speller = new Speller(meta);
  const records = new DataView(fromHex(spellings).buffer);
  const pixels = new Uint16Array(colors.length);
  const alpha = new Uint8Array(colors.length);
  for (let pixel = 0, at = 0; pixel < colors.length; pixel++) {
    for (; at + RECORD_SIZE <= records.byteLength && records.getUint32(at) <= pixel; at += RECORD_SIZE) {
      speller.adopt(records.getUint16(at + 4), records.getUint8(at + 6));
    }
    const spelling = speller.spell(colors[pixel]!);
    if (spelling === undefined) return undefined;
    pixels[pixel] = spelling >> 8;
    alpha[pixel] = spelling;
  }
  return { pixels, alpha, map: speller.map };
}
