import { alphaOf, withAlpha } from "../../core/color.js";
import type { Encoder, Gamut } from "../../core/encoder.js";
import type { FormatId } from "../../core/format.js";
import type { Image } from "../../core/image.js";
import { metaOf } from "../../core/meta.js";
import { writeEmbedded } from "./embedded/write.js";
import { type PmapMeta, pmapMetaSchema } from "./meta.js";
import { MAX_COORDINATE } from "./position-list.js";
import { writeJson } from "./write/json.js";
import { writeText } from "./write/text.js";
import { alphaObstacle } from "./write/transparency.js";

const FORMS: readonly FormatId[] = ["pmap", "pmap-json", "png-pmap"];
const WRITERS = ["pypalette"];
const LIMITS = { maxSide: MAX_COORDINATE + 1, maxColors: Number.POSITIVE_INFINITY, precision: "8 bits a channel" };

/** From another form of map only the order carries over, since a layout belongs to its form. */
function metaFor(image: Image, format: FormatId): PmapMeta {
  const meta = metaOf(image, FORMS, pmapMetaSchema) ?? {};
  return image.format === format ? meta : { colors: meta.colors, positions: meta.positions };
}

function textGamut(image: Image): Gamut {
  const obstacle = alphaObstacle(image);
  const nearest = (color: number): number => (!obstacle && alphaOf(color) === 0 ? color : withAlpha(color, 255));
  return { ...LIMITS, nearest, alphaObstacle: obstacle };
}

export const textEncoder: Encoder = {
  writers: WRITERS,
  holds: (image) => !alphaObstacle(image),
  gamut: textGamut,
  write: (image) => writeText(image, metaFor(image, "pmap")),
};

export const jsonEncoder: Encoder = {
  writers: WRITERS,
  holds: () => true,
  gamut: () => ({ ...LIMITS, nearest: (color) => color }),
  write: (image) => writeJson(image, metaFor(image, "pmap-json")),
};

export const embeddedEncoder: Encoder = {
  writers: WRITERS,
  holds: (image) => !alphaObstacle(image),
  gamut: textGamut,
  write: (image) => writeEmbedded(image, metaFor(image, "png-pmap")),
};
