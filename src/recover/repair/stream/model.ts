import { ContextTable, toProbabilities } from "./context-table.js";
import { HOLE, LITERAL, type Tokens } from "./tokens.js";

/** The step symbol for a packet that goes on; the others are the kinds of the packet that starts. */
const GOES_ON = HOLE;
const AGES = 4;
const PATTERN_BITS = 6;
const Value = { left: 0, above: 1, beforeLeft: 2, aboveRight: 3, aboveLeft: 4, twoAbove: 5, other: 6 } as const;
const VALUE_SYMBOLS = 7;
const MOST_LEARNED_PIXELS = 120_000;
const LEARNED_IN_A_ROW = 4096;

/** With no row above to compare it with, the rest of a run is priced by its length alone. */
const LONG_RUN = 32;

const ageClass = (pixels: number): number => +(pixels >= 3) + +(pixels >= 6) + +(pixels >= 24);

/** Which of a pixel's neighbours are equal, the most telling in the highest bits. */
function patternAt(canvas: Uint16Array, at: number, above: number, width: number): number {
  const left = canvas[at - 1]!;
  const up = canvas[above]!;
  const upLeft = canvas[above - 1]!;
  return (
    (+(up === upLeft) << 5) |
    (+(left === up) << 4) |
    (+(left === upLeft) << 3) |
    (+(up === canvas[above + 1]!) << 2) |
    (+(upLeft === canvas[above - 2]!) << 1) |
    +(up === canvas[above - width]!)
  );
}

function valueSymbol(canvas: Uint16Array, at: number, above: number, width: number): number {
  const value = canvas[at]!;
  if (value === canvas[at - 1]) return Value.left;
  if (value === canvas[above]) return Value.above;
  if (value === canvas[at - 2]) return Value.beforeLeft;
  if (value === canvas[above + 1]) return Value.aboveRight;
  if (value === canvas[above - 1]) return Value.aboveLeft;
  return value === canvas[above - width] ? Value.twoAbove : Value.other;
}

function valueSymbolInRow(canvas: Uint16Array, at: number): number {
  return canvas[at] === canvas[at - 1] ? Value.left : canvas[at] === canvas[at - 2] ? Value.beforeLeft : Value.other;
}

/**
 * Prices a token in bits, given the pixels to its left and above. It is learned from the damaged stream itself, so it
 * knows both the picture's texture and its writer's habits: a packet that this writer never makes is dear.
 */
export class TokenModel {
  private readonly steps: ContextTable;
  private readonly values: ContextTable;
  /** For a value that no neighbour has: how it relates to the one on the left and the one above, and how common it is. */
  private readonly afterLeft = new Float32Array(0x10000);
  private readonly belowUp = new Float32Array(0x10000);
  private readonly common: Float32Array;
  private readonly isIndexed: boolean;
  private readonly looksUp: boolean;
  private learning = true;

  /** `rowsUp` is how far away the nearest known row is, or 0 for none. Tokens flagged in `ignored` are not learned from. */
  constructor(
    private readonly tokens: Tokens,
    rowsUp: number,
    ignored: Uint8Array,
    mostPixels = MOST_LEARNED_PIXELS,
  ) {
    const kinds = tokens.lag.length;
    this.steps = new ContextTable((kinds * AGES) << PATTERN_BITS, kinds, [3, 3, 2]);
    this.values = new ContextTable((kinds * 4) << PATTERN_BITS, VALUE_SYMBOLS, [3, 3, 2, 4]);
    this.looksUp = rowsUp > 0;
    this.isIndexed = tokens.codec.bits === 8;
    this.common = new Float32Array(1 << tokens.codec.bits);
    this.learn(rowsUp * tokens.width, ignored, mostPixels);
    this.steps.price();
    this.values.price();
    toProbabilities(this.common, this.common.length, []);
    for (const pairs of [this.afterLeft, this.belowUp]) {
      toProbabilities(pairs, this.common.length, this.isIndexed ? [8] : []);
    }
    this.learning = false;
  }

  /** The token is already drawn at `at`, with its upper neighbour at `above`; `before` is the token that it follows. */
  cost(token: number, before: number, canvas: Uint16Array, at: number, above: number): number {
    const { tokens, looksUp, steps } = this;
    const kind = tokens.kind[token]!;
    const count = tokens.count(token);
    const ownValues = tokens.ownValues[kind]!;
    const judged = Math.min(count, looksUp ? tokens.width : Math.max(ownValues, LONG_RUN));
    let previous = before < 0 ? LITERAL : tokens.kind[before]!;
    let age = before < 0 ? 1 : tokens.count(before);
    let bits = count > judged ? 1 + 1.4 * Math.log2(count - judged) : 0;
    for (let step = 0; step < judged; step++, at++, above++) {
      const pattern = looksUp ? patternAt(canvas, at, above, tokens.width) : 0;
      const repeats = +(canvas[at - 1] === canvas[at - 2]);
      // Writers pack what repeats, or is like the row above, three times in a row.
      const history =
        previous === LITERAL ? repeats * 2 + +(looksUp && canvas[at - 2] === canvas[above - 2]) : ageClass(age);
      const context = ((previous * AGES + history) << PATTERN_BITS) | pattern;
      bits += this.use(steps, context, step === 0 ? kind : GOES_ON);
      if (step < ownValues) {
        const situation = previous * 4 + +(kind === LITERAL) * 2 + repeats;
        bits += this.value((situation << PATTERN_BITS) | pattern, canvas, at, above);
      }
      previous = kind;
      age = step + 1;
    }
    return bits;
  }

  costInPlace(token: number, lag = this.tokens.width): number {
    const at = this.tokens.margin + this.tokens.first[token]!;
    return this.cost(token, token - 1, this.tokens.canvas, at, at - lag);
  }

  private value(context: number, canvas: Uint16Array, at: number, above: number): number {
    const symbol = this.looksUp ? valueSymbol(canvas, at, above, this.tokens.width) : valueSymbolInRow(canvas, at);
    const bits = this.use(this.values, context, symbol);
    if (symbol !== Value.other) return bits;
    return bits + this.newValue(canvas[at]!, canvas[at - 1]!, canvas[this.looksUp ? above : at - 2]!);
  }

  private use(table: ContextTable, context: number, symbol: number): number {
    const cell = context * table.symbols + symbol;
    return this.learning ? table.cells[cell]!++ : table.cells[cell]!;
  }

  /** Indices relate as pairs, and true colours by their difference. */
  private newValue(value: number, left: number, up: number): number {
    const fromLeft = this.isIndexed ? (left << 8) | value : (value - left) & 0xffff;
    const fromUp = this.isIndexed ? (up << 8) | value : (value - up) & 0xffff;
    if (this.learning) return this.afterLeft[fromLeft]!++ + this.belowUp[fromUp]!++ + this.common[value]!++;
    return -Math.log2(0.45 * (this.afterLeft[fromLeft]! + this.belowUp[fromUp]!) + 0.1 * this.common[value]!);
  }

  /** A large picture is sampled, in stretches spread evenly over it. */
  private learn(lag: number, ignored: Uint8Array, mostPixels: number): void {
    const { tokens } = this;
    const stride = LEARNED_IN_A_ROW * Math.max(1, tokens.pixelCount / mostPixels);
    let token = 0;
    for (let exact = lag; exact < tokens.pixelCount; exact += stride) {
      const start = Math.ceil(exact) | 0;
      const end = tokens.atPixel(start + LEARNED_IN_A_ROW);
      for (token = Math.max(token, tokens.atPixel(start)); token < end; token++) {
        if (!ignored[token]) this.costInPlace(token, lag);
      }
    }
  }
}
