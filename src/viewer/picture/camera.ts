import type { Box } from "../model/pixel-marks.js";

export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

/** The point of the picture that lies in the middle of the view, and the screen pixels that one pixel takes. */
export interface Camera extends Point {
  zoom: number;
}

const GREATEST_ZOOM = 64;
const GREATEST_FITTED_ZOOM = 32;
const MARGIN = 4;

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

/** Shows the whole picture, with pixels of a whole size once they are large enough for uneven ones to show. */
export function fitted(picture: Size, view: Size): Camera {
  const room = (side: keyof Size): number => Math.max(1, view[side] - MARGIN) / picture[side];
  const zoom = Math.min(room("width"), room("height"), GREATEST_FITTED_ZOOM);
  return { x: picture.width / 2, y: picture.height / 2, zoom: zoom >= 2 ? Math.floor(zoom) : zoom };
}

/** Where the picture's top left corner lies in the view, on a whole screen pixel. */
export const originOf = ({ x, y, zoom }: Camera, view: Size): Point => ({
  x: Math.round(view.width / 2 - x * zoom),
  y: Math.round(view.height / 2 - y * zoom),
});

/** The pixel under a point of the view, as y * width + x. */
export function pixelUnder(point: Point, camera: Camera, picture: Size, view: Size): number | undefined {
  const origin = originOf(camera, view);
  const x = Math.floor((point.x - origin.x) / camera.zoom);
  const y = Math.floor((point.y - origin.y) / camera.zoom);
  return x >= 0 && x < picture.width && y >= 0 && y < picture.height ? y * picture.width + x : undefined;
}

/** Moves the picture by screen pixels, but never out of sight. */
export const panned = ({ x, y, zoom }: Camera, by: Point, picture: Size): Camera => ({
  x: clamp(x - by.x / zoom, 0, picture.width),
  y: clamp(y - by.y / zoom, 0, picture.height),
  zoom,
});

/** Zooms so that what lies under `anchor`, counted from the middle of the view, stays there. */
export function zoomed(camera: Camera, factor: number, anchor: Point, picture: Size, view: Size): Camera {
  const zoom = clamp(camera.zoom * factor, Math.min(1, fitted(picture, view).zoom), GREATEST_ZOOM);
  const drift = 1 - zoom / camera.zoom;
  return panned({ ...camera, zoom }, { x: anchor.x * drift, y: anchor.y * drift }, picture);
}

/** Leaves the camera alone while any of the box is in view, and otherwise goes to its start. */
export function revealing(camera: Camera, box: Box, view: Size): Camera {
  const along = (middle: number, side: number, low: number, high: number): number => {
    const reach = side / 2 / camera.zoom;
    if (high + 0.5 > middle - reach && low + 0.5 < middle + reach) return middle;
    return Math.min((low + high + 1) / 2, low + reach / 2);
  };
  const x = along(camera.x, view.width, box.left, box.right);
  const y = along(camera.y, view.height, box.top, box.bottom);
  return x === camera.x && y === camera.y ? camera : { x, y, zoom: camera.zoom };
}
