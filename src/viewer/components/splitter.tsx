import type { VNode } from "preact";
import { useState } from "preact/hooks";

const LEAST = 15;
const MOST = 85;
const KEY_STEP = 5;

interface Props {
  /** Its grid area, and the style variable of its parent that takes its place as a percentage. */
  name: "column-split" | "row-split";
  label: string;
  initial: number;
}

/** The gap between panes, which can be dragged or moved with the arrow keys. */
export function Splitter({ name, label, initial }: Props): VNode {
  const [percent, setPercent] = useState(initial);
  const isUpright = name === "column-split";
  const move = (splitter: HTMLElement, to: number): void => {
    const limited = Math.max(LEAST, Math.min(MOST, to));
    splitter.parentElement!.style.setProperty(`--${name}`, `${limited}%`);
    setPercent(limited);
  };
  return (
    <div
      class={name}
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={isUpright ? "vertical" : "horizontal"}
      aria-valuenow={Math.round(percent)}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientX, clientY }) => {
        if (!currentTarget.hasPointerCapture(pointerId)) return;
        const { left, top, width, height } = currentTarget.parentElement!.getBoundingClientRect();
        move(currentTarget, 100 * (isUpright ? (clientX - left) / width : (clientY - top) / height));
      }}
      onKeyDown={({ currentTarget, key }) => {
        if (!key.startsWith("Arrow")) return;
        move(currentTarget, percent + (key === "ArrowLeft" || key === "ArrowUp" ? -KEY_STEP : KEY_STEP));
      }}
    />
  );
}
