export type PartName =
  | "color_count"
  | "opening"
  | "key"
  | "color"
  | "pixel_count"
  | "positions"
  | "comment"
  | "unreadable"
  | "more_colors"
  | "closing"
  | "padding";

/** A part of the text, which lasts until the next one starts. */
export interface Part {
  name: PartName;
  start: number;
  /** The entry that it belongs to, or for `more_colors` the first of them; -1 for none. */
  entry: number;
  value?: number;
}

const MOST_DETAILED_PARTS = 3 * 1024;
const ENTRIES_A_GROUP = 4096;

/** What the tree is made from. After about a thousand colours it notes only groups of them, so it stays small. */
export class Outline {
  readonly parts: Part[] = [];
  private groupStart = -1;
  /** What follows the map's end belongs to no entry. */
  private isClosed = false;

  mark(name: PartName, start: number, entry: number, value?: number): void {
    const { parts } = this;
    const endsMap = name === "closing" || name === "padding";
    this.isClosed ||= endsMap;
    if (endsMap || parts.length < MOST_DETAILED_PARTS) {
      parts.push({ name, start, entry: this.isClosed ? -1 : entry, value });
    } else if (!this.isClosed) this.markCoarsely({ name, start, entry, value });
  }

  /** Finishes the entry that is open, within a bound, and then notes only where groups start. */
  private markCoarsely(part: Part): void {
    const { parts, groupStart } = this;
    if (groupStart < 0 ? part.entry > parts.at(-1)!.entry : part.entry >= groupStart + ENTRIES_A_GROUP) {
      this.groupStart = part.entry;
      parts.push({ name: "more_colors", start: part.start, entry: part.entry });
    } else if (groupStart < 0 && parts.length < 2 * MOST_DETAILED_PARTS) parts.push(part);
  }
}
