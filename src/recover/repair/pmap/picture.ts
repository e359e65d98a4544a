import { withAlpha } from "../../../core/color.js";
import type { Image } from "../../../core/image.js";
import { toColors } from "../../../core/rgba.js";
import { paint } from "../../../formats/pmap/paint.js";
import { Doubt, PositionList } from "../../../formats/pmap/position-list.js";
import { alphaObstacle } from "../../../formats/pmap/write/transparency.js";
import { fillPixels } from "../fill.js";
import { Origin } from "../mask.js";
import type { RepairJob } from "../repairer.js";
import { pmapActions } from "./actions.js";
import type { Claims } from "./claims.js";
import { NO_OWNER } from "./holes.js";

/** The entries as they are to be written: one a line, with the claims that stand. */
export function standingClaims({ list, lines, origins }: Claims, hasAlpha: boolean): PositionList {
  const standing = new PositionList(list.count, false);
  for (let line = 0, at = 0; line < list.entries; line++) {
    const isUnused =
      list.doubts[line] === Doubt.none && list.firsts[line] === list.endOf(line) && !list.continuations.has(line + 1);
    const start = (): void => standing.addEntry(hasAlpha ? list.colors[line]! : withAlpha(list.colors[line]!, 255), 0);
    const before = standing.entries;
    if (isUnused && !list.continuations.has(line)) start();
    for (; at < list.count && lines[at] === line; at++) {
      if (origins[at]! >= Origin.filled) continue;
      if (standing.entries === before) start();
      standing.add(list.xs[at]!, list.ys[at]!, 0, 0);
    }
  }
  return standing;
}

export function maskOf(claims: Claims): Uint8Array {
  const mask = new Uint8Array(claims.area);
  claims.origins.forEach((origin, at) => {
    if (origin === Origin.moved || origin === Origin.filled) mask[claims.pixelOf(at)] = origin;
  });
  return mask;
}

/** Paints the standing claims, then the holes whose owners are known; the other holes are marked as filled. */
export function paintMended(claims: Claims, standing: PositionList, owners: Int32Array, mask: Uint8Array): Image {
  const { image } = paint(standing, claims.size);
  if (owners.length === 0 && !mask.includes(Origin.filled)) return image;
  const pixels = toColors(image, { keepHidden: true });
  owners.forEach((line, index) => {
    const pixel = claims.holes[index]!;
    if (line !== NO_OWNER) pixels[pixel] = claims.list.colors[line]!;
    mask[pixel] = line === NO_OWNER ? Origin.filled : Origin.moved;
  });
  return { ...claims.size, pixels, model: "rgba8888" };
}

/** Fills as the user chose, within what the text form holds: no partial alpha, and no clear right or bottom edge. */
export function fillForText(image: Image, mask: Uint8Array, job: RepairJob): Image {
  fillPixels(image, mask, job);
  if (!alphaObstacle(image)) return image;
  const pixels = toColors(image).map((color) => (color === 0 ? 0 : withAlpha(color, 255)));
  const opaque: Image = { width: image.width, height: image.height, pixels, model: "rgba8888" };
  if (alphaObstacle(opaque)) {
    pixels[pixels.length - 1] = withAlpha(0, 255);
    mask[pixels.length - 1] = Origin.filled;
    job.act(pmapActions.layout, "listed the bottom right pixel in black, since only a listed pixel keeps a map's size");
  }
  return opaque;
}
