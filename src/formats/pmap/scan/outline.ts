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

  mark(name: PartName, start: number, entry: number, value?: number): void {
    const last = this.parts.at(-1);
    if (entry < 0 && (name === "closing" || name === "padding")) this.parts.push({ name, start, entry });
    else if (this.parts.length < MOST_DETAILED_PARTS) this.parts.push({ name, start, entry, value });
    else if (this.groupStart < 0 ? entry > last!.entry : entry >= this.groupStart + ENTRIES_A_GROUP) {
      this.groupStart = entry;
      this.parts.push({ name: "more_colors", start, entry });
    } else if (this.groupStart < 0 && this.parts.length < 2 * MOST_DETAILED_PARTS) {
      this.parts.push({ name, start, entry, value });
    }
  }
}
