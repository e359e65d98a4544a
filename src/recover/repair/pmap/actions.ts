import type { ActionKind } from "../actions.js";

export const pmapActions = {
  layout: { code: "pmap.layout", title: "Tabs, comments, line breaks or spellings were put as the format wants them" },
  counts: { code: "pmap.counts", title: "Counts or keys were worked out from the entries" },
  duplicates: { code: "pmap.duplicates", title: "A colour or a position that was listed twice is listed once" },
  positionsDropped: { code: "pmap.positions-dropped", title: "Positions that cannot be right were left out" },
  colorLost: { code: "pmap.color-lost", title: "Positions were found whose colour is lost" },
  inferred: { code: "pmap.inferred", title: "Unlisted pixels were given to the one colour that lacks them" },
  chunks: { code: "png.chunks", title: "The PNG's signature, checksums or end were restored" },
  mapRebuilt: { code: "pmap.png.map-rebuilt", title: "The map was written anew from the PNG's pixels" },
  pixelsRebuilt: { code: "pmap.png.pixels-rebuilt", title: "The PNG's pixels were written anew from the map" },
} as const satisfies Record<string, ActionKind>;
