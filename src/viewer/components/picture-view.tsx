import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { pixelName } from "../../core/wording.js";
import { pointOf, useGestures } from "../hooks/use-gestures.js";
import { useSize } from "../hooks/use-size.js";
import { moveByKey } from "../model/grid-keys.js";
import { sourceOfPixel } from "../model/pixel-links.js";
import type { Selection } from "../model/selection.js";
import { type Camera, fitted, originOf, type Point, panned, pixelUnder, revealing, zoomed } from "../picture/camera.js";
import { drawPointers, drawScene } from "../picture/canvas.js";
import type { Layer } from "../picture/overlays.js";
import { SMALLEST_GRID_ZOOM } from "../picture/paint.js";
import { Legend } from "./legend.js";
import { PAGE_ROWS } from "./virtual-rows.js";

const WHEEL_PIXELS_A_DOUBLING = 300;

export interface ViewControls {
  /** Undefined fits the picture to the view. */
  camera?: Camera;
  setCamera(camera: Camera | undefined): void;
  grid: boolean;
}

interface Props extends ViewControls {
  label: string;
  layer: Layer;
  selection?: Selection;
  onPixel?(pixel: number): void;
}

const zoomName = (zoom: number): string => (zoom >= 1 ? `${Number(zoom.toFixed(1))}×` : `${Math.ceil(zoom * 100)}%`);

/** A picture that can be zoomed, moved, and pointed at by mouse, finger or keyboard. */
export function PictureView({ label, layer, selection, onPixel, camera: chosen, setCamera, grid }: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const view = useSize(canvas);
  const [hovered, setHovered] = useState<number>();
  const camera = chosen ?? fitted(layer, view);
  const origin = originOf(camera, view);
  const { marks, pixel, packets = [] } = selection ?? {};

  useLayoutEffect(() => {
    if (view.width === 0 || view.height === 0) return;
    const { zoom } = camera;
    const scene = { layer, origin, zoom, marks: marks?.box && marks.marks, grid: grid && zoom >= SMALLEST_GRID_ZOOM };
    const source = packets[0] && pixel !== undefined ? sourceOfPixel(packets[0], pixel) : undefined;
    drawPointers(drawScene(canvas.current!, scene, view), scene, { box: marks?.box, pixel, source });
  }, [layer, selection, grid, view, origin.x, origin.y, camera.zoom]);

  useLayoutEffect(() => {
    const [x, y] = [(pixel ?? 0) % layer.width, Math.floor((pixel ?? 0) / layer.width)];
    const box = pixel === undefined ? marks?.box : { left: x, right: x, top: y, bottom: y };
    if (chosen && box) setCamera(revealing(chosen, box, view));
  }, [selection]);

  const zoomAround = (factor: number, { x, y }: Point): void =>
    setCamera(zoomed(camera, factor, { x: x - view.width / 2, y: y - view.height / 2 }, layer, view));
  /** To the next power of two, and onto the chosen pixel. */
  const stepZoom = (direction: 1 | -1): void => {
    const level = Math.log2(camera.zoom);
    const zoom = 2 ** (direction > 0 ? Math.floor(level) + 1 : Math.ceil(level) - 1);
    const middle =
      pixel === undefined ? camera : { x: (pixel % layer.width) + 0.5, y: Math.floor(pixel / layer.width) + 0.5 };
    setCamera(zoomed({ ...camera, ...middle }, zoom / camera.zoom, { x: 0, y: 0 }, layer, view));
  };
  const gestures = useGestures({
    tap(point) {
      const tapped = pixelUnder(point, camera, layer, view);
      if (tapped !== undefined) onPixel?.(tapped);
    },
    drag: (by) => setCamera(panned(camera, by, layer)),
    pinch: zoomAround,
    hover: (point) => setHovered(point && pixelUnder(point, camera, layer, view)),
  });
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    zoomAround(2 ** (-event.deltaY / WHEEL_PIXELS_A_DOUBLING), pointOf(event));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pixels = { count: layer.width * layer.height, columns: layer.width, pageRows: PAGE_ROWS };
    const next = moveByKey(event.key, pixel ?? packets[0]?.first, pixels);
    if (next !== undefined) onPixel?.(next);
    else if (event.key === "+" || event.key === "=") stepZoom(1);
    else if (event.key === "-") stepZoom(-1);
    else if (event.key === "0") setCamera(undefined);
    else return;
    event.preventDefault();
  };

  return (
    <>
      <div class="view">
        <canvas
          ref={canvas}
          class={chosen ? "movable" : ""}
          tabIndex={0}
          role="application"
          aria-label={`${label}. Arrow keys choose a pixel; plus and minus zoom.`}
          data-zoom={camera.zoom}
          data-origin={`${origin.x},${origin.y}`}
          onWheel={onWheel}
          onKeyDown={onKeyDown}
          {...gestures}
        />
        {hovered !== undefined && <span class="hovered">{pixelName(hovered, layer.width)}</span>}
      </div>
      <div class="view-footer">
        <Legend layer={layer} />
        <span class="segments">
          <button type="button" aria-label="Zoom out" onClick={() => stepZoom(-1)}>
            −
          </button>
          <button type="button" title="Fit the picture" onClick={() => setCamera(undefined)}>
            {zoomName(camera.zoom)}
          </button>
          <button type="button" aria-label="Zoom in" onClick={() => stepZoom(1)}>
            +
          </button>
        </span>
      </div>
    </>
  );
}
