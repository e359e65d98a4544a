import { flagsOddity, type Header, headerFault } from "../../../../formats/garmin/header.js";
import {
  ALPHA_FLAGS,
  ARGB_FLAGS,
  bodySize,
  DEPTHS,
  hasAlphaMap,
  type Layout,
  MAP_ENTRY_SIZE,
  MAX_SIDE,
  rowBytes,
  WIDEST_ALIGNMENT,
} from "../../../../formats/garmin/layout.js";
import { BodyModel, sumOf } from "../rows/body-model.js";
import { BIT } from "../rows/plane-model.js";
import { entriesAtStart, isWholeMap, likelyDepth, likelyStrides, likelyWidth, seemsArgb } from "./clues.js";

/** The most bytes that are scored to rank layouts, and the most layouts. */
const [WORK, MOST_RANKED] = [5_000_000, 60];
/** What it takes to call one more field wrong. */
const FIELD_PRICE = 60 * BIT;
const STRIDES_TRIED = 4;
const MOST_OBLONG = 8;

export const LAYOUT_FIELDS = ["width", "height", "bpp", "stride", "mapEntries", "flags"] as const;

export interface LayoutSearch {
  stated: Header;
  /** A healthy block's. */
  like?: Layout;
  /** As it is before compression. */
  body: Uint8Array;
  /** The sizes that the body may have. */
  sizes: readonly number[];
}

export const isPossible = (layout: Layout): boolean =>
  !headerFault({ ...layout, heightAgain: layout.height, declaredEnd: 0 }) &&
  [layout.width, layout.height, layout.stride, layout.mapEntries].every(
    (field) => Number.isInteger(field) && field >= 0 && field <= MAX_SIDE,
  );

const distinct = (values: readonly (number | undefined)[]): number[] => [
  ...new Set(values.filter((value) => value !== undefined)),
];

/** The ARGB bits, which no size depends on: as stated, or once lost as in the healthy file or as the values suggest. */
function argbFlags({ stated, like, body }: LayoutSearch, layout: Layout): number {
  const isLost = stated.flags === 0 ? stated.stride === 0 && stated.bpp === 0 : flagsOddity(stated.flags) !== undefined;
  if (!isLost || stated.paddedWidth !== undefined) return stated.flags & ARGB_FLAGS;
  return like ? like.flags & ARGB_FLAGS : !hasAlphaMap(layout) && seemsArgb(body, layout) ? ARGB_FLAGS : 0;
}

function* layoutsWithAlpha({ stated }: LayoutSearch, size: number, stride: number): Generator<Layout> {
  const flags = hasAlphaMap(stated) && !flagsOddity(stated.flags) ? stated.flags & ALPHA_FLAGS : ALPHA_FLAGS;
  for (let width = stride >> 1; width > 0 && stride - 2 * width < WIDEST_ALIGNMENT; width--) {
    yield { width, height: size / (stride + width), bpp: 16, stride, mapEntries: 0, flags };
  }
}

function* layoutsWithoutAlpha(
  { stated, like, body }: LayoutSearch,
  size: number,
  stride: number,
  mapEntries: number,
): Generator<Layout> {
  const start = mapEntries * MAP_ENTRY_SIZE;
  const height = (size - start) / stride;
  if (!Number.isInteger(height) || height < 1) return;
  for (const bpp of DEPTHS.filter((depth) => mapEntries <= 2 ** depth || depth === stated.bpp)) {
    const layout = { width: stated.width, height, bpp, stride, mapEntries, flags: 0, paddedWidth: stated.paddedWidth };
    const widths = distinct([stated.width, like?.width, likelyWidth(body.subarray(start, size), layout)]);
    for (const width of widths) yield { ...layout, width };
  }
}

/** Layouts for `size` bytes, out of the values that the header, the healthy file and the data suggest. */
function* layoutsOfSize(search: LayoutSearch, size: number, suggested: readonly number[]): Generator<Layout> {
  const { stated, like, body } = search;
  const stridesWith = (solved: number): number[] =>
    distinct([stated.stride, like?.stride, solved, ...suggested]).filter(
      (stride) => Number.isInteger(stride) && stride > 0,
    );
  if (stated.paddedWidth === undefined) {
    for (const stride of stridesWith(size / stated.height - stated.width))
      yield* layoutsWithAlpha(search, size, stride);
  }
  const isMapBelieved = stated.mapEntries > 0 && stated.mapEntries === entriesAtStart(body);
  const maps = isMapBelieved
    ? []
    : [...Array(entriesAtStart(body) + 1).keys()].filter((entries) => isWholeMap(body, entries));
  for (const mapEntries of distinct([stated.mapEntries, like?.mapEntries, ...maps])) {
    for (const stride of stridesWith((size - mapEntries * MAP_ENTRY_SIZE) / stated.height)) {
      yield* layoutsWithoutAlpha(search, size, stride, mapEntries);
    }
  }
}

/** In fields: those that would have to be wrong, and what no compiler would do. */
function implausibility(
  layout: Layout,
  { stated, like, body }: LayoutSearch,
  depthOf: (entries: number) => number,
): number {
  const changed = LAYOUT_FIELDS.filter((field) => layout[field] !== stated[field]);
  const wrong = changed.filter((field) => stated[field] !== 0 || isPossible(stated));
  const borrowed = changed.filter((field) => layout[field] === like?.[field]);
  const oddities = [
    layout.stride - rowBytes(layout) >= WIDEST_ALIGNMENT,
    layout.mapEntries > 2 ** layout.bpp || layout.mapEntries > entriesAtStart(body),
    changed.includes("width") && Math.max(layout.width / layout.height, layout.height / layout.width) > MOST_OBLONG,
  ];
  const isOddDepth = changed.includes("bpp") && !hasAlphaMap(layout) && layout.bpp !== depthOf(layout.mapEntries);
  const hunches = (isOddDepth ? 0.7 : 0) + (layout.width === layout.height ? 0 : 0.6);
  return wrong.length * 1.5 + hunches + changed.length / 8 - borrowed.length / 2 + 2 * oddities.filter(Boolean).length;
}

/** The layout that changes the fewest fields and makes the body most like a picture. */
export function findLayout(search: LayoutSearch): Layout | undefined {
  const { body, sizes } = search;
  const rows = body.subarray(entriesAtStart(body) * MAP_ENTRY_SIZE);
  // An alpha map is the last third, and has another stride.
  const strides = likelyStrides(rows.subarray(0, Math.ceil(rows.length * 0.65)), STRIDES_TRIED);
  const plainDepth = likelyDepth(rows.subarray(0, Math.ceil(rows.length * 0.65)), 0);
  const depthOf = (entries: number): number => (entries === 0 ? plainDepth : likelyDepth(rows, entries));
  const candidates = distinct(sizes)
    .flatMap((size) => [...layoutsOfSize(search, size, strides)].filter(isPossible))
    .map((layout) => ({ ...layout, flags: layout.flags | argbFlags(search, layout) }))
    .map((layout) => ({ layout, price: implausibility(layout, search, depthOf) * FIELD_PRICE }))
    .sort((a, b) => a.price - b.price)
    .filter(({ price }, _, [cheapest]) => price < cheapest!.price + FIELD_PRICE)
    .slice(0, Math.min(MOST_RANKED, Math.max(3, WORK / body.length)));
  const ranked = candidates.map(({ layout, price }) => {
    const size = Math.max(1, Math.min(body.length, bodySize(layout)));
    // The fields' prices grow with the picture, since costs under unlike layouts are only roughly comparable.
    return {
      layout,
      cost:
        (sumOf(new BodyModel(layout, body).score(body, 0, 0)) / size) * (1 + price / FIELD_PRICE / 6) + price / size,
    };
  });
  return ranked.sort((a, b) => a.cost - b.cost)[0]?.layout;
}
