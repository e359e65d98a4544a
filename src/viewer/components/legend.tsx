import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { plural } from "../../core/wording.js";
import { shareName } from "../model/wording.js";
import { putColors } from "../picture/canvas.js";
import { type Layer, legendOf } from "../picture/overlays.js";
import { type Shade, shaded } from "../picture/shading.js";

const SAMPLE = { width: 18, height: 12 };
const SAMPLE_BACKGROUND = 0x555555ff;

function Sample({ shade }: { shade: Shade }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const colors = new Uint32Array(SAMPLE.width * SAMPLE.height).map((_, at) =>
      shaded(SAMPLE_BACKGROUND, shade, at % SAMPLE.width, Math.floor(at / SAMPLE.width)),
    );
    putColors(canvas.current!, colors, SAMPLE);
  }, [shade]);
  return <canvas ref={canvas} />;
}

/** Names the shades of an overlay, each with its share of the picture. */
export function Legend({ layer }: { layer: Layer }): VNode {
  const entries = useMemo(() => legendOf(layer), [layer]);
  return (
    <ul class="legend">
      {entries.map(({ shade, count }) => (
        <li key={shade.label} title={plural(count, "pixel")}>
          <Sample shade={shade} /> {shade.label}{" "}
          <span class="quiet">{shareName(count, layer.width * layer.height)}</span>
        </li>
      ))}
    </ul>
  );
}
