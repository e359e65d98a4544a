import type { Format } from "../../core/format.js";
import { garminPrg } from "../prg/index.js";
import { garminBitmap } from "./format.js";

export const garminFormats: readonly Format[] = [garminBitmap, garminPrg];
