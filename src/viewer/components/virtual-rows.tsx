import type { ComponentChildren, HTMLAttributes, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useSize } from "../hooks/use-size.js";
import { ScrollWindow } from "../model/scroll-window.js";

const SPARE_PIXELS = 60;
export const PAGE_ROWS = 12;

interface Props
  extends Pick<HTMLAttributes<HTMLDivElement>, "class" | "onKeyDown" | "onPointerDown" | "onPointerMove"> {
  role: "tree" | "grid" | "listbox";
  label: string;
  /** The id of the item that the keyboard is on. */
  activeId?: string;
  count: number;
  rowHeight: number;
  /** Brought into view whenever it or `cause` changes. */
  reveal?: number;
  cause?: unknown;
  renderRow(row: number): ComponentChildren;
}

/** A scrolling list of any length, of which only the visible rows exist. It is one tab stop. */
export function VirtualRows({ label, activeId, count, rowHeight, reveal, cause, renderRow, ...rest }: Props): VNode {
  const ref = useRef<HTMLDivElement>(null);
  const { height } = useSize(ref);
  const geometry = new ScrollWindow(count, rowHeight, height);
  const [position, setPosition] = useState({ top: 0, scrollTop: 0 });
  const top = geometry.clamp(position.top);

  const scrollTo = (newTop: number): void => {
    ref.current!.scrollTop = newTop / geometry.scale;
    setPosition({ top: newTop, scrollTop: ref.current!.scrollTop });
  };
  const onScroll = (): void => {
    // The browser sends a scroll event a frame late, when the list may be gone.
    if (!ref.current) return;
    const { scrollTop } = ref.current;
    setPosition((old) => (old.scrollTop === scrollTop ? old : { top: scrollTop * geometry.scale, scrollTop }));
  };
  // In a scaled list the browser's own wheel step would skip rows.
  const onWheel = (event: WheelEvent): void => {
    if (event.ctrlKey) return;
    event.preventDefault();
    scrollTo(geometry.clamp(top + event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : rowHeight)));
  };
  useLayoutEffect(() => {
    if (height > 0) scrollTo(reveal === undefined ? top : geometry.topShowing(reveal, top));
  }, [reveal, cause, count, height]);

  const shift = geometry.scale === 1 ? 0 : Math.round(position.scrollTop - top);
  return (
    <div
      {...rest}
      ref={ref}
      class={`rows ${rest.class}`}
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={activeId}
      onScroll={onScroll}
      onWheel={geometry.scale === 1 ? undefined : onWheel}
    >
      <div class="rows-extent" role="none" style={{ height: `${geometry.height}px` }}>
        {geometry.rowsAt(top, Math.ceil(SPARE_PIXELS / rowHeight)).map((row) => (
          <div key={row} role="none" style={{ top: `${row * rowHeight + shift}px`, height: `${rowHeight}px` }}>
            {renderRow(row)}
          </div>
        ))}
      </div>
    </div>
  );
}
