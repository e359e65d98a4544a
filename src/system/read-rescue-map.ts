import type { Span } from "../core/node.js";
import { parseRescueMap } from "../core/rescue-map.js";
import { readInput } from "./read-input.js";

/** Far more than a real mapfile, and far less than a disk image that was named by mistake. */
const LARGEST_MAPFILE = 256 * 2 ** 20;

/** The unread ranges of a `--map` file. */
export function readRescueMap(path: string): Span[] {
  return parseRescueMap(new TextDecoder().decode(readInput(path, LARGEST_MAPFILE)), path);
}
