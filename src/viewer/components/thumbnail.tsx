import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { PictureStore } from "../model/picture-store.js";
import { fitted, originOf } from "../picture/camera.js";
import { drawScene } from "../picture/canvas.js";
import { plainLayer } from "../picture/overlays.js";

const SIZE = { width: 128, height: 96 };
/** Cards that only fly past are never decoded. */
const WAIT_MS = 40;

export function Thumbnail({ pictures, index }: { pictures: PictureStore; index: number }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const timer = setTimeout(() => {
      if (!canvas.current) return;
      const layer = plainLayer(pictures.glance(index));
      const camera = fitted(layer, SIZE);
      drawScene(canvas.current, { layer, origin: originOf(camera, SIZE), zoom: camera.zoom, grid: false }, SIZE);
    }, WAIT_MS);
    return () => clearTimeout(timer);
  }, [pictures, index]);
  return <canvas ref={canvas} style={{ width: `${SIZE.width}px`, height: `${SIZE.height}px` }} />;
}
