export interface Grid {
  count: number;
  columns: number;
  /** The rows that Page Up and Page Down move by. */
  pageRows: number;
}

/** Where a key moves the cursor in a list or a grid; undefined for other keys. The first press goes to the start. */
export function moveByKey(
  key: string,
  from: number | undefined,
  { count, columns, pageRows }: Grid,
): number | undefined {
  const sideways = columns > 1 ? { ArrowLeft: -1, ArrowRight: 1 } : {};
  const steps: Record<string, number | undefined> = {
    ...sideways,
    ArrowUp: -columns,
    ArrowDown: columns,
    PageUp: -columns * pageRows,
    PageDown: columns * pageRows,
    Home: -count,
    End: count,
  };
  const step = steps[key];
  if (step === undefined || count === 0) return undefined;
  if (from === undefined) return key === "End" ? count - 1 : 0;
  const to = from + step;
  if (key.startsWith("Arrow")) return to < 0 || to >= count ? from : to;
  return Math.max(0, Math.min(count - 1, to));
}
