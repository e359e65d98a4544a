import type { Format } from "../../core/format.js";

export const garminFormats: readonly Format[] = [];
