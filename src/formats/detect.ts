import type { Format, Match } from "../core/format.js";
import { lookAlikeOf } from "./look-alikes.js";
import { formats } from "./registry.js";

const STRENGTH: Record<Match, number> = { certain: 6, likely: 4, weak: 2 };

export interface Detection {
  format?: Format;
  /** What an unrecognized file seems to be. */
  lookAlike?: string;
}

/** Content decides. The extension breaks ties, and lets a file with a faint trace of a format count as a damaged one. */
export function detect(bytes: Uint8Array, fileName = ""): Detection {
  const name = fileName.toLowerCase();
  let best: Format | undefined;
  let bestScore = STRENGTH.weak;
  for (const format of formats) {
    const match = format.probe(bytes);
    if (match === "certain") return { format };
    if (!match) continue;
    const score = STRENGTH[match] + (format.extensions.some((extension) => name.endsWith(extension)) ? 1 : 0);
    if (score > bestScore) [best, bestScore] = [format, score];
  }
  const lookAlike = bestScore < STRENGTH.likely ? lookAlikeOf(bytes) : undefined;
  return lookAlike ? { lookAlike } : { format: best };
}
