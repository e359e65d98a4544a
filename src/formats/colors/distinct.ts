export interface Histogram {
  /** Ascending. */
  colors: Uint32Array;
  counts: Uint32Array;
}

/** By sorting, since a Map would run out of room on a large photograph. */
export function histogramOf(pixels: Uint32Array): Histogram {
  const colors = pixels.slice().sort();
  const counts = new Uint32Array(colors.length);
  let last = -1;
  for (let at = 0; at < colors.length; at++) {
    if (last < 0 || colors[at] !== colors[last]) colors[++last] = colors[at]!;
    counts[last]!++;
  }
  return { colors: colors.slice(0, last + 1), counts: counts.slice(0, last + 1) };
}

export const distinctColors = (pixels: Uint32Array): Uint32Array => histogramOf(pixels).colors;
