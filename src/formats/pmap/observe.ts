import { Char, isLineBreak, latin1, lineEnd, skipSpaces } from "./characters.js";
import { LONGEST_SPACING, type PmapMeta } from "./meta.js";
import { Doubt, type PositionList } from "./position-list.js";
import type { Scan } from "./scan/scan.js";

function lineEndingOf({ bytes, start, end }: Scan): PmapMeta["lineEnding"] {
  const at = lineEnd(bytes, start, end);
  return (["\r\r\n", "\r\n", "\r"] as const).find((ending) => latin1(bytes, at, at + ending.length) === ending);
}

function indentOf({ bytes, start, end }: Scan): string {
  const open = bytes.indexOf(Char.openObject, start);
  const key = skipSpaces(bytes, open + 1, end);
  let from = key;
  while (from > open && !isLineBreak(bytes[from - 1]!)) from--;
  return from > open && key - from <= 16 ? latin1(bytes, from, key) : "";
}

/** How the text is laid out, where that is not as PyPalette does it. */
export function observeLayout(scan: Scan, isJson: boolean): PmapMeta {
  const { bytes, text, start, end, lettersAt } = scan;
  const meta: PmapMeta = {};
  const indent = isJson ? indentOf(scan) : undefined;
  // JSON without an indent is written on one line.
  const lineEnding = indent === "" ? undefined : lineEndingOf(scan);
  const hexCase = lettersAt < 0 ? undefined : bytes[lettersAt]! >= 0x61 ? "lower" : "upper";
  if (text.encoding.name !== "utf-8") meta.encoding = text.encoding.name;
  if (text.encoding.bom) meta.bom = true;
  if (lineEnding) meta.lineEnding = lineEnding;
  if (hexCase === (isJson ? "upper" : "lower")) meta.hexCase = hexCase;
  if (start > 0) meta.leading = latin1(bytes, 0, Math.min(start, LONGEST_SPACING));
  if (end < scan.paddingStart) meta.trailing = latin1(bytes, end, Math.min(scan.paddingStart, end + LONGEST_SPACING));
  if (indent !== undefined && indent !== "  ") meta.indent = indent;
  return meta;
}

function isInScanOrder({ xs, ys }: PositionList, first: number, end: number, width: number): boolean {
  for (let at = first, previous = -1; at < end; at++) {
    const pixel = ys[at]! * width + xs[at]!;
    if (pixel < previous) return false;
    previous = pixel;
  }
  return true;
}

/** The order of entries and positions, where it is not that of a scan. `sparse` says that JSON leaves pixels out. */
export function observeOrder(list: PositionList, width: number, sparse: boolean): PmapMeta {
  const { xs, ys, colors } = list;
  const unused: number[] = [];
  const positions: number[] = [];
  let isCanonical = true;
  for (let entry = 0, previous = -1; entry < list.entries; entry++) {
    const first = list.firsts[entry]!;
    const end = list.endOf(entry);
    if (first >= end) {
      if (list.doubts[entry] === Doubt.none && !list.continuations.has(entry)) unused.push(entry);
      continue;
    }
    const pixel = ys[first]! * width + xs[first]!;
    if (pixel < previous) isCanonical = false;
    previous = pixel;
    if (isInScanOrder(list, first, end, width) && !(sparse && colors[entry] === 0)) continue;
    isCanonical = false;
    for (let at = first; at < end; at++) if (xs[at]! < width) positions.push((ys[at]! * width + xs[at]!) >>> 0);
  }
  const meta: PmapMeta = sparse ? { sparse } : {};
  if (!isCanonical || unused.length > 0) meta.colors = Array.from(colors.subarray(0, list.entries));
  if (unused.length > 0) meta.unused = unused;
  if (positions.length > 0) meta.positions = positions;
  return meta;
}
