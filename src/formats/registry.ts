import { UsageError } from "../core/errors.js";
import type { Format, FormatId } from "../core/format.js";
import { ald } from "./ald/index.js";
import { garminFormats } from "./garmin/index.js";
import { pkm } from "./pkm/index.js";
import { pmapFormats } from "./pmap/index.js";
import { pms8, pms16 } from "./pms/index.js";

/** On an equal match, the earlier format wins. */
export const formats: readonly Format[] = [pkm, pms8, pms16, ald, ...garminFormats, ...pmapFormats];

export function formatById(id: FormatId): Format {
  const format = formats.find((candidate) => candidate.id === id);
  if (format) return format;
  throw new UsageError(`unknown format "${id}"; the formats are ${formats.map((known) => known.id).join(", ")}`);
}
