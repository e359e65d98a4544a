import type { Region } from "../../formats/colors/region.js";
import type { Point } from "./pixel-query.js";

/** What was asked for. With none of the special views, the field table is shown. */
export interface Views {
  depth?: number;
  all?: boolean;
  hex?: boolean;
  packets?: boolean;
  at?: number;
  pixel?: Point;
  preview?: boolean;
  colors?: boolean;
  region?: Region;
}

export const needsPackets = ({ packets, at, pixel }: Views): boolean => Boolean(packets || at !== undefined || pixel);

export const wantsColors = ({ colors, region }: Views): boolean => Boolean(colors || region);
