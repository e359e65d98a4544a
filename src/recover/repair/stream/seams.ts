import { Areas } from "./areas.js";
import { Columns } from "./columns.js";
import type { Evidence, Stretch } from "./evidence.js";
import { faultBits } from "./fault-odds.js";
import { modulo } from "./row-phases.js";
import { HOLE, type Tokens } from "./tokens.js";
import { Views } from "./views.js";

/** A reading of one fault: the tokens from `from` up to `to` are not data, and `gap` pixels were lost there. */
export interface Cut extends Stretch {
  gap: number;
}

/** A comparison is given up once it is this many bits behind; sooner where only the best of many shifts is sought. */
const [HOPELESS, HOPELESS_SHIFT] = [60, 24];
const MOST_WORK = 12_000_000;
export const LARGE_PICTURE = 200_000;
/** Neighbouring pixels are not independent witnesses, so their bits count for only this much. */
const TEMPER = 0.5;

/** Models are for a nearest known row that is 1, 2 or 4 rows up. Likeness cannot count lost rows more exactly. */
const levelOf = (gap: number, along: number, width: number): number =>
  gap >= width ? 2 : gap + along >= width ? 1 : 0;

/** Judges cuts by how well the row after a cut fits under the row before it. */
export class Seams {
  /** Pixels judged so far. Searches stop at a fixed amount, so that no input takes long and every run agrees. */
  work = 0;
  readonly tokens: Tokens;
  /** Where packets keep to their rows, the columns are known and need no further witness. */
  private readonly witnesses: readonly (Columns | Areas)[];
  private readonly scratch: Uint16Array;
  private readonly fits = new Map<string, { bits: number; work: number }>();

  constructor(readonly evidence: Evidence) {
    this.tokens = evidence.tokens;
    this.witnesses = this.tokens.codec.keepsToRows ? [] : [new Columns(evidence), new Areas(this.tokens)];
    this.scratch = new Uint16Array(this.tokens.margin + 3 * this.tokens.width + 2);
  }

  /** From here on, searches settle for the first reading that they find. */
  get isSpent(): boolean {
    return this.work > MOST_WORK;
  }

  /** In a large picture the full search is slow, and a cut that is a little off costs few of its pixels. */
  get isLarge(): boolean {
    return this.tokens.pixelCount > LARGE_PICTURE;
  }

  /** How far a cut moves everything after it, in pixels. */
  shiftOf({ from, to, gap }: Cut): number {
    return gap - (this.tokens.first[to]! - this.tokens.first[from]!);
  }

  /** The bits that a cut saves, less those that it takes to state it. */
  score(cut: Cut): number {
    const { excess } = this.evidence;
    return excess[cut.to]! - excess[cut.from]! + this.likeness(cut) - faultBits(this.tokens, cut);
  }

  /** The bits by which the parts on either side of a cut fit better. With `level`, lost rows are not allowed for. */
  likeness(cut: Cut, level?: number): number {
    // Cuts come in many shapes, and each new one would have V8 compile the loops below again.
    const [from, to, gap] = [cut.from | 0, cut.to | 0, cut.gap | 0];
    let bits = TEMPER * this.fit(from, to, gap, level);
    for (const witness of this.witnesses) bits += witness.gain(from, to, gap);
    return bits;
  }

  /**
   * What the same shift saves in the rows around a cut. Slanted lines and dither fit a shifted row better row after
   * row, while a fault does so only once.
   */
  echo(cut: Cut): number {
    const { tokens } = this;
    const { first, width } = tokens;
    const gap = modulo(this.shiftOf(cut), width) | 0;
    const places = [
      first[cut.from]! - 2 * width,
      first[cut.from]! - width,
      first[cut.to]! + width,
      first[cut.to]! + 2 * width,
    ];
    const fits = places.map((pixel) => tokens.atPixel(pixel)).map((token) => this.fit(token, token, gap, 0));
    return TEMPER * Math.max(0, Math.min(Math.max(...fits), this.fit(cut.from | 0, cut.to | 0, cut.gap | 0)));
  }

  /** The bits saved on the row after a cut. Searches meet the same seam again with other numbers of lost rows. */
  private fit(from: number, to: number, gap: number, level?: number): number {
    if (level !== undefined) return this.compareRows(from, to, gap, level);
    const { width } = this.tokens;
    const key = `${from} ${to} ${Math.min(gap, width + (gap % width))}`;
    let known = this.fits.get(key);
    if (known) this.work += known.work;
    else {
      const workBefore = this.work;
      known = { bits: this.compareRows(from, to, gap), work: this.work - workBefore };
      this.fits.set(key, known);
    }
    return known.bits;
  }

  private compareRows(from: number, to: number, gap: number, level?: number): number {
    const { tokens, evidence, scratch } = this;
    const { width, margin, first } = tokens;
    const lead = gap % width;
    scratch.set(tokens.canvas.subarray(first[from]!, first[from]! + margin));
    scratch.copyWithin(margin, margin - width, margin - width + lead);
    const nearModel = evidence.model(0);
    const [start, end] = [first[to]!, tokens.atPixel(first[to]! + width)];
    const hopeless = level === undefined ? HOPELESS : HOPELESS_SHIFT;
    const standing = new Views();
    const moved = new Views();
    let token = to;
    for (; token < end; token++) {
      if (tokens.kind[token] === HOLE || moved.total - standing.total > hopeless) break;
      const along = first[token]! - start;
      const at = margin + lead + along;
      const distance = level ?? levelOf(gap, along, width);
      const before = token === to && gap === 0 ? from - 1 : token - 1;
      tokens.paint(token, scratch, at, Math.min(width, tokens.count(token)));
      const near = nearModel.cost(token, before, scratch, at, at - width);
      const far = distance > 0 ? evidence.model(distance).cost(token, before, scratch, at, at - width) : near;
      const alone = evidence.alone[token]!;
      // What precedes the first token is lost, so it cannot be blamed for not following on.
      moved.add(near, far, token === to && gap > 0 ? Math.min(alone, tokens.size(token) * evidence.junkBits) : alone);
      standing.add(evidence.near[token]!, evidence.standing(token, Math.max(1, distance)), alone);
    }
    this.work += Math.min(2 * width, first[token]! - start) * (gap < width ? 1 : 2) + (width >> 4) + 16;
    return standing.total - moved.total;
  }
}
