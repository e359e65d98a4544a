import { UsageError } from "../../core/errors.js";

/** A rectangle of pixels; both corners belong to it. */
export interface Region {
  x1: number;
  y1: number;
  x2: number;
  y2: number;
}

/** Reads `X1,Y1,X2,Y2`. Any two opposite corners will do. */
export function parseRegion(text: string): Region {
  if (!/^\s*\d{1,10}(\s*,\s*\d{1,10}){3}\s*$/.test(text)) {
    throw new UsageError(`"${text}" is no region; expected X1,Y1,X2,Y2 counted from 0, such as 0,0,15,15`);
  }
  const [xa, ya, xb, yb] = text.split(",").map(Number) as [number, number, number, number];
  return { x1: Math.min(xa, xb), y1: Math.min(ya, yb), x2: Math.max(xa, xb), y2: Math.max(ya, yb) };
}

export const regionName = ({ x1, y1, x2, y2 }: Region): string => `${x1},${y1},${x2},${y2}`;

/** The part of `region` that lies in a picture, or the whole picture; undefined when that is nothing. */
export function clipRegion({ width, height }: { width: number; height: number }, region?: Region): Region | undefined {
  const { x1 = 0, y1 = 0, x2 = width, y2 = height } = region ?? {};
  if (x1 >= width || y1 >= height) return undefined;
  return { x1, y1, x2: Math.min(x2, width - 1), y2: Math.min(y2, height - 1) };
}
