/** What is wrong with an entry. Any of them makes its pixels untrusted. */
export const Doubt = {
  none: 0,
  /** Its colour cannot be read. */
  colorLost: 1,
  /** It is what follows a damaged stretch, and only inherits the colour from before. */
  afterDamage: 2,
  /** Its pixel count is wrong or unreadable, or in JSON keys are missing after it. */
  miscounted: 4,
} as const;

export const MAX_COORDINATE = 2 ** 24 - 1;
export const MAX_SHORT_COORDINATE = 0xffff;
export const NO_COUNT = -1;

type Coordinates = Uint16Array | Uint32Array;

/** Where each item stands in the text. Kept only on request, since it would double the memory. */
export interface Trace {
  entryStarts: number[];
  /** The pixel count that each entry's line states, or NO_COUNT. */
  declared: number[];
  starts: Uint32Array;
  ends: Uint32Array;
}

export interface Size {
  width: number;
  height: number;
}

function grown<Column extends Uint8Array | Uint32Array>(column: ArrayLike<number>, larger: Column): Column {
  larger.set(column);
  return larger;
}

/** Entries by their index. A `Set` of a million would take a second to fill. */
class EntrySet {
  size = 0;
  private members = new Uint8Array(0);

  has(entry: number): boolean {
    return this.members[entry] === 1;
  }

  /** For an entry that is not in it yet. */
  add(entry: number): void {
    if (entry >= this.members.length) this.members = grown(this.members, new Uint8Array(2 * entry + 16));
    this.members[entry] = 1;
    this.size++;
  }
}

/** A map's entries and positions in file order, as columns of numbers. */
export class PositionList {
  entries = 0;
  /** 0xRRGGBBAA for each entry. */
  colors = new Uint32Array(16);
  /** The index of each entry's first position. */
  firsts = new Uint32Array(16);
  doubts = new Uint8Array(16);
  /** Entries that are the rest of the one before, split from it at a damaged place. */
  readonly continuations = new EntrySet();

  count = 0;
  xs: Coordinates;
  ys: Coordinates;
  readonly trace?: Trace;

  /** `capacity` is the most positions that the text has room for. Pages that stay untouched cost no memory. */
  constructor(capacity: number, traced: boolean) {
    this.xs = new Uint16Array(capacity);
    this.ys = new Uint16Array(capacity);
    if (!traced) return;
    this.trace = { entryStarts: [], declared: [], starts: new Uint32Array(capacity), ends: new Uint32Array(capacity) };
  }

  reserveEntries(capacity: number): void {
    if (capacity <= this.colors.length) return;
    this.colors = grown(this.colors, new Uint32Array(capacity));
    this.firsts = grown(this.firsts, new Uint32Array(capacity));
    this.doubts = grown(this.doubts, new Uint8Array(capacity));
  }

  addEntry(color: number, start: number, doubt: number = Doubt.none): void {
    if (this.entries === this.colors.length) this.reserveEntries(this.entries * 2);
    this.colors[this.entries] = color;
    this.firsts[this.entries] = this.count;
    this.doubts[this.entries++] = doubt;
    this.trace?.entryStarts.push(start);
    this.trace?.declared.push(NO_COUNT);
  }

  /** Starts a new part of the last entry, for the positions after a damaged stretch. */
  continueEntry(start: number): void {
    const last = this.entries - 1;
    if (last < 0) this.addEntry(0, start, Doubt.colorLost);
    else if (!this.continuations.has(last) || this.firsts[last]! < this.count) {
      this.continuations.add(this.entries);
      this.addEntry(this.colors[last]!, start, (this.doubts[last]! & Doubt.colorLost) | Doubt.afterDamage);
    }
  }

  add(x: number, y: number, start: number, end: number): void {
    if ((x | y) > MAX_SHORT_COORDINATE && this.xs instanceof Uint16Array) {
      this.xs = grown(this.xs.subarray(0, this.count), new Uint32Array(this.xs.length));
      this.ys = grown(this.ys.subarray(0, this.count), new Uint32Array(this.ys.length));
    }
    if (this.trace) {
      this.trace.starts[this.count] = start;
      this.trace.ends[this.count] = end;
    }
    this.xs[this.count] = x;
    this.ys[this.count++] = y;
  }

  /** The index after an entry's last position. */
  endOf(entry: number): number {
    return entry + 1 < this.entries ? Math.min(this.firsts[entry + 1]!, this.count) : this.count;
  }

  /** The smallest picture that holds every position. */
  extent(): Size {
    return { width: largest(this.xs, this.count) + 1, height: largest(this.ys, this.count) + 1 };
  }

  nameOf(position: number): string {
    return `${this.xs[position]};${this.ys[position]}`;
  }
}

function largest(values: Coordinates, count: number): number {
  let most = -1;
  for (let at = 0; at < count; at++) if (values[at]! > most) most = values[at]!;
  return most;
}
