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
  paddingFill,
  rowBytes,
  WIDEST_ALIGNMENT,
} from "../../../../formats/garmin/layout.js";
import { BodyModel, sumOf } from "../rows/body-model.js";
import { BIT } from "../rows/plane-model.js";
import { entriesAtStart, likelyDepth, likelyStrides, paddingOf } from "./clues.js";

/** The most bytes that are scored to rank layouts, and the most layouts. */
const [WORK, MOST_RANKED] = [5_000_000, 60];
/** What it takes to call one more field wrong. */
const FIELD_PRICE = 60 * BIT;
const STRIDES_TRIED = 4;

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

/** All that a damaged flags field may have been, as far as the body can tell. */
function flagChoices({ stated, like }: LayoutSearch): number[] {
  const isLost = flagsOddity(stated.flags) !== undefined || (stated.flags === 0 && !isPossible(stated));
  const argb =
    isLost && (stated.flags & ARGB_FLAGS) !== ARGB_FLAGS ? (like?.flags ?? 0) & ARGB_FLAGS : stated.flags & ARGB_FLAGS;
  return [argb, argb | (hasAlphaMap(stated) && !isLost ? stated.flags & ALPHA_FLAGS : ALPHA_FLAGS)];
}

/** Every layout that takes exactly `size` bytes, out of the values that the header, the healthy file and the data suggest. */
function* layoutsOfSize(search: LayoutSearch, size: number, strides: readonly number[]): Generator<Layout> {
  const { stated, like, body } = search;
  const maps = distinct([stated.mapEntries, like?.mapEntries, ...Array(entriesAtStart(body) + 1).keys()]);
  for (const mapEntries of maps) {
    const rest = size - mapEntries * MAP_ENTRY_SIZE;
    const rows = body.subarray(size - rest, size);
    for (const flags of flagChoices(search)) {
      const alphaWidth = (width: number): number => (hasAlphaMap({ flags }) ? width : 0);
      for (const stride of distinct([
        stated.stride,
        like?.stride,
        rest / stated.height - alphaWidth(stated.width),
        ...strides,
      ])) {
        if (!Number.isInteger(stride) || stride < 1 || (hasAlphaMap({ flags }) ? mapEntries > 0 : rest % stride !== 0))
          continue;
        for (const bpp of hasAlphaMap({ flags }) ? [16] : DEPTHS) {
          const { paddedWidth } = stated;
          const widest = Math.floor((stride * 8) / bpp);
          const unpadded = hasAlphaMap({ flags })
            ? Array.from({ length: WIDEST_ALIGNMENT / 2 }, (_, less) => widest - less)
            : [
                Math.floor(
                  ((stride - paddingOf(rows.subarray(0, 64 * stride), stride, paddingFill({ bpp, paddedWidth }))) * 8) /
                    bpp,
                ),
              ];
          for (const width of distinct([stated.width, like?.width, ...unpadded])) {
            yield { width, height: rest / (stride + alphaWidth(width)), bpp, stride, mapEntries, flags, paddedWidth };
          }
        }
      }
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
    changed.includes("bpp") && !hasAlphaMap(layout) && layout.bpp !== depthOf(layout.mapEntries),
  ];
  return wrong.length + changed.length / 8 - borrowed.length / 2 + 2 * oddities.filter(Boolean).length;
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
    .map((layout) => ({ layout, price: implausibility(layout, search, depthOf) * FIELD_PRICE }))
    .sort((a, b) => a.price - b.price)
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
