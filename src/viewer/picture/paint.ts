import { Mark } from "../model/pixel-marks.js";
import type { Point, Size } from "./camera.js";
import type { Layer } from "./overlays.js";
import { BLACK, mix, overChequers, shaded, WHITE } from "./shading.js";

export const SMALLEST_GRID_ZOOM = 6;
export const SMALLEST_OUTLINE_ZOOM = 3;
const DIMMING = 0.45;
const DIM_COLOR = 0x20242cff;
export const LIT_OUTLINE = WHITE;
export const SOURCE_OUTLINE = 0x2ee6d6ff;

export interface Scene {
  layer: Layer;
  /** In the view's own pixels. */
  origin: Point;
  zoom: number;
  /** A `Mark` for each pixel; the unmarked are dimmed. */
  marks?: Uint8Array;
  grid: boolean;
}

/** The picture's column or row under each screen pixel, from one before the view to one past it; -1 outside. */
function axisOf(screenSide: number, origin: number, zoom: number, pictureSide: number): Int32Array {
  return new Int32Array(screenSide + 2).map((_, at) => {
    const position = Math.floor((at - 0.5 - origin) / zoom);
    return position >= 0 && position < pictureSide ? position : -1;
  });
}

function outlineOf(mark: number, x: number, y: number): number {
  if (mark === Mark.lit) return LIT_OUTLINE;
  return (x + y) % 6 < 4 ? SOURCE_OUTLINE : BLACK;
}

/**
 * Draws a view as 0xRRGGBBAA colours. The work follows the size of the view and not of the picture, which may be
 * far larger than any canvas.
 */
export function paint({ layer, origin, zoom, marks, grid }: Scene, view: Size): Uint32Array {
  const { width, classes, shades } = layer;
  const screen = new Uint32Array(view.width * view.height);
  const columns = axisOf(view.width, origin.x, zoom, width);
  const rows = axisOf(view.height, origin.y, zoom, layer.height);
  const firstColumn = columns.find((column) => column >= 0) ?? 0;
  const colors = new Uint32Array((columns.findLast((column) => column >= 0) ?? 0) - firstColumn + 1);
  const markAt = (column: number, row: number): number =>
    column < 0 || row < 0 ? Mark.none : marks![row * width + column]!;
  const hasOutline = marks !== undefined && zoom >= SMALLEST_OUTLINE_ZOOM;
  const isDimmed = !(layer.isChart && hasOutline);

  for (let y = 0; y < view.height; y++) {
    const [above, row, below] = [rows[y]!, rows[y + 1]!, rows[y + 2]!];
    if (row < 0) continue;
    if (row !== above || y === 0) layer.readColors(colors, row * width + firstColumn);
    for (let x = 0; x < view.width; x++) {
      const column = columns[x + 1]!;
      if (column < 0) continue;
      const pixel = row * width + column;
      let color = overChequers(colors[column - firstColumn]!, x, y);
      const shade = classes?.[pixel] ? shades[classes[pixel] - 1] : undefined;
      if (shade) color = shaded(color, shade, x, y);
      if (grid && (row !== above || column !== columns[x])) color = mix(color, 0x808080ff, 0.4);
      if (isDimmed && marks?.[pixel] === Mark.none) color = mix(color, DIM_COLOR, DIMMING);
      if (hasOutline && (row !== above || row !== below || columns[x] !== columns[x + 2])) {
        // The outline lies outside, so that the marked pixels keep their colours.
        const beside = Math.max(
          markAt(columns[x]!, row),
          markAt(columns[x + 2]!, row),
          markAt(column, above),
          markAt(column, below),
        );
        if (beside > marks[pixel]!) color = outlineOf(beside, x, y);
      }
      screen[y * view.width + x] = color;
    }
  }
  return screen;
}
