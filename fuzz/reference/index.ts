import { listAld } from "./ald.js";
import { readGarmin } from "./garmin.js";
import type { Member, Picture } from "./picture.js";
import { readPkm } from "./pkm.js";
import { listPngMaps, readPmap, readPmapJson } from "./pmap.js";
import { readPms } from "./pms.js";
import { listPrg } from "./prg.js";

/** `reported` is where the product found pictures. */
type Reference = (bytes: Uint8Array, reported: readonly number[]) => Member[];

const single =
  (read: (bytes: Uint8Array) => Picture): Reference =>
  (bytes) => [{ certain: true, read: () => read(bytes) }];

/** By format id. A format that has none is still checked by every other oracle. */
export const references: ReadonlyMap<string, Reference> = new Map([
  ["pkm", single(readPkm)],
  ["pms8", single(readPms)],
  ["pms16", single(readPms)],
  ["ald", listAld],
  ["garmin-bitmap", single(readGarmin)],
  ["garmin-prg", listPrg],
  ["pmap", single(readPmap)],
  ["pmap-json", single(readPmapJson)],
  ["png-pmap", listPngMaps],
]);
