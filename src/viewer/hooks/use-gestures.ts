import { useRef } from "preact/hooks";
import type { Point } from "../picture/camera.js";

/** A press that moves less than this is a click. */
const SLOP = 4;

export interface Gestures {
  tap(point: Point): void;
  drag(by: Point): void;
  pinch(factor: number, around: Point): void;
  hover(point: Point | undefined): void;
}

type PointerHandlers = Record<
  "onPointerDown" | "onPointerMove" | "onPointerUp" | "onPointerCancel" | "onPointerLeave",
  (event: PointerEvent) => void
>;

export function pointOf({ clientX, clientY, currentTarget }: MouseEvent): Point {
  const { left, top } = (currentTarget as Element).getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Tells taps, drags and pinches apart, for a mouse and for fingers. */
export function useGestures({ tap, drag, pinch, hover }: Gestures): PointerHandlers {
  const gesture = useRef({ pointers: new Map<number, Point>(), hasMoved: false }).current;
  const { pointers } = gesture;
  return {
    onPointerDown(event) {
      if (event.button !== 0) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      gesture.hasMoved = pointers.size > 0;
      pointers.set(event.pointerId, pointOf(event));
    },
    onPointerMove(event) {
      const [from, to] = [pointers.get(event.pointerId), pointOf(event)];
      if (!from) return hover(to);
      if (!gesture.hasMoved && distance(from, to) < SLOP) return;
      gesture.hasMoved = true;
      pointers.set(event.pointerId, to);
      const other = [...pointers.values()].find((point) => point !== to);
      if (other) pinch(distance(to, other) / Math.max(1, distance(from, other)), other);
      else drag({ x: to.x - from.x, y: to.y - from.y });
    },
    onPointerUp(event) {
      if (pointers.delete(event.pointerId) && !gesture.hasMoved) tap(pointOf(event));
    },
    onPointerCancel: ({ pointerId }) => void pointers.delete(pointerId),
    onPointerLeave: () => hover(undefined),
  };
}
