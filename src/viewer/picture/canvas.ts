import { colorName } from "../../core/color.js";
import { colorsAsBytes } from "../../core/rgba.js";
import type { Box } from "../model/pixel-marks.js";
import type { Point, Size } from "./camera.js";
import { LIT_OUTLINE, paint, type Scene, SMALLEST_OUTLINE_ZOOM, SOURCE_OUTLINE } from "./paint.js";

/** A selection smaller than this on the screen gets a ring, so that it can be found. */
const SMALLEST_SEEN = 14;
const CURSOR_COLOR = 0xffd60aff;

/** Replaces a canvas's content with 0xRRGGBBAA colours, which it uses up. */
export function putColors(
  canvas: HTMLCanvasElement,
  colors: Uint32Array,
  { width, height }: Size,
): CanvasRenderingContext2D {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d")!;
  const bytes = new Uint8ClampedArray(colorsAsBytes(colors).buffer as ArrayBuffer);
  context.putImageData(new ImageData(bytes, width, height), 0, 0);
  return context;
}

/** A picture that is not enlarged gains from a dense screen's extra pixels. The context counts in CSS pixels. */
export function drawScene(canvas: HTMLCanvasElement, scene: Scene, view: Size): CanvasRenderingContext2D {
  const density = scene.zoom < 2 && devicePixelRatio >= 2 ? 2 : 1;
  const size = { width: view.width * density, height: view.height * density };
  const origin = { x: scene.origin.x * density, y: scene.origin.y * density };
  const context = putColors(canvas, paint({ ...scene, origin, zoom: scene.zoom * density }, size), size);
  context.setTransform(density, 0, 0, density, 0, 0);
  return context;
}

/** Light on dark, so that it shows on any picture. */
function strokeTwice(context: CanvasRenderingContext2D, color: number, trace: () => void): void {
  context.beginPath();
  trace();
  Object.assign(context, { strokeStyle: "#000", lineWidth: 4 }).stroke();
  Object.assign(context, { strokeStyle: colorName(color), lineWidth: 2 }).stroke();
}

export interface Pointers {
  box?: Box;
  /** The chosen pixel, and the one that it copies. */
  pixel?: number;
  source?: number;
}

/** Points at the selection: a ring or a box where it has no outline, and frames on the chosen pixel and its source. */
export function drawPointers(context: CanvasRenderingContext2D, scene: Scene, { box, pixel, source }: Pointers): void {
  const { origin, zoom, layer } = scene;
  const onScreen = (x: number, y: number): Point => ({ x: origin.x + x * zoom, y: origin.y + y * zoom });
  const frame = (index: number, color: number): void => {
    const { x, y } = onScreen(index % layer.width, Math.floor(index / layer.width));
    strokeTwice(context, color, () => context.rect(x - 1, y - 1, zoom + 2, zoom + 2));
  };
  if (box) {
    const [from, to] = [onScreen(box.left, box.top), onScreen(box.right + 1, box.bottom + 1)];
    const [width, height] = [to.x - from.x, to.y - from.y];
    if (Math.max(width, height) < SMALLEST_SEEN) {
      strokeTwice(context, LIT_OUTLINE, () =>
        context.arc(from.x + width / 2, from.y + height / 2, SMALLEST_SEEN + 2, 0, Math.PI * 2),
      );
    } else if (zoom < SMALLEST_OUTLINE_ZOOM) {
      strokeTwice(context, LIT_OUTLINE, () => context.rect(from.x - 3, from.y - 3, width + 6, height + 6));
    }
  }
  if (source !== undefined) frame(source, SOURCE_OUTLINE);
  if (pixel !== undefined) frame(pixel, CURSOR_COLOR);
}
