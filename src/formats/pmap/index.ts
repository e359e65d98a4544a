import type { Format } from "../../core/format.js";

export const pmapFormats: readonly Format[] = [];
