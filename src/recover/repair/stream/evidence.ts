import { TokenModel } from "./model.js";
import { HOLE, type Tokens } from "./tokens.js";
import { Views } from "./views.js";

/** A byte of noise holds 8 bits. The ninth keeps a grainy part of a picture from passing for noise. */
const JUNK_BITS = 9;
/** Two-byte pixels can be read out of step for long. That junk is real data, and holds less than noise does. */
const MISREAD_BITS = 6.5;
/** In a picture that is all noise, junk can cost no more than the picture does. */
const NOISY = 7.5;
/** No one token, however odd, counts for more than this against its place; a run over whole rows for nothing. */
const MOST_SURPRISE = 12;
const HOLE_SURPRISE = 200;
const CLEAR_JUNK = 40;
const LONG_JUNK = 300;
const LESSER_MODEL_PIXELS = 50_000;
/** There are models for a nearest known row that is 1, 2 or 4 rows up. */
const LEVELS = 3;

/** Tokens from `from` up to `to`. */
export interface Stretch {
  from: number;
  to: number;
}

/** What each token costs where it stands, and which stretches look more like noise than like this picture. */
export class Evidence {
  /** The bits of each token under the row above it, and by itself. */
  readonly near: Float32Array;
  readonly alone: Float32Array;
  /** A running sum, over the tokens before each one, of how many more bits they take as picture than as noise. */
  readonly excess: Float64Array;
  /** For each token, where junk that starts there is best taken to end. */
  readonly junkEnd: Uint32Array;
  /** What a byte costs as junk. */
  junkBits = JUNK_BITS;
  private readonly ignored: Uint8Array;
  private readonly prices = new Array<Float32Array | undefined>(LEVELS).fill(undefined);
  private readonly models = new Array<TokenModel | undefined>(LEVELS).fill(undefined);

  constructor(readonly tokens: Tokens) {
    this.excess = new Float64Array(tokens.length + 1);
    this.junkEnd = new Uint32Array(tokens.length + 1);
    this.ignored = new Uint8Array(tokens.length);
    this.alone = this.price(new TokenModel(tokens, 0, this.ignored));
    // This first model has learned the noise too, which makes it look cheaper than it is.
    this.sum((token) => this.alone[token]!, NOISY);
    if (this.usualBitsAByte(this.alone) < NOISY && this.ignoreJunk())
      this.alone = this.price(new TokenModel(tokens, 0, this.ignored));
    this.near = this.price(this.model(0));
    const usual = this.usualBitsAByte(this.near);
    if (usual > NOISY) this.junkBits = usual + 0.1;
    else if (tokens.codec.bits === 16) this.junkBits = Math.min(JUNK_BITS, Math.max(MISREAD_BITS, usual + 2));
    const views = new Views();
    this.sum((token) => views.add(this.near[token]!, this.near[token]!, this.alone[token]!), this.junkBits);
    this.junkEnd[tokens.length] = tokens.length;
    for (let token = tokens.length - 1; token >= 0; token--) {
      const later = this.junkEnd[token + 1]!;
      this.junkEnd[token] = this.excess[later]! > this.excess[token]! ? later : token;
    }
  }

  model(level: number): TokenModel {
    const mostPixels = level > 0 ? LESSER_MODEL_PIXELS : undefined;
    this.models[level] ??= new TokenModel(this.tokens, 1 << level, this.ignored, mostPixels);
    return this.models[level];
  }

  /** The bits of a token where it stands, by a model that expects no more likeness than that of a level. */
  standing(token: number, level: number): number {
    this.prices[level] ??= new Float32Array(this.tokens.length);
    const prices = this.prices[level];
    prices[token] ||= this.model(level).costInPlace(token);
    return prices[token];
  }

  /** The stretches that are at least `least` bits cheaper as noise, in order. */
  junk(least: number): Stretch[] {
    const { excess } = this;
    const found: Stretch[] = [];
    let [from, to] = [0, 0];
    for (let token = 1; token <= excess.length; token++) {
      if (token < excess.length && excess[token]! > excess[to]!) to = token;
      else if (token === excess.length || excess[token]! <= Math.max(excess[from]!, excess[to]! - HOLE_SURPRISE)) {
        if (excess[to]! - excess[from]! >= least) found.push({ from, to });
        from = to = token;
      }
    }
    return found;
  }

  /** Keeps later models from learning junk, unless that is most of the stream. */
  private ignoreJunk(): boolean {
    const { offset, first, length } = this.tokens;
    // Long noise opens some packets by chance. What is long and has none is a grainy part of the picture.
    const junk = this.junk(CLEAR_JUNK).filter(({ from, to }) => {
      const bytes = offset[to]! - offset[from]!;
      return bytes < LONG_JUNK || first[to]! - first[from]! > 1.05 * bytes;
    });
    const bytes = junk.reduce((sum, { from, to }) => sum + offset[to]! - offset[from]!, 0);
    if (bytes === 0 || bytes > offset[length]! * 0.6) return false;
    for (const { from, to } of junk) this.ignored.fill(1, from, to);
    return true;
  }

  private usualBitsAByte(prices: Float32Array): number {
    let [bits, bytes] = [0, 1];
    for (let token = 0; token < this.tokens.length; token++) {
      if (this.ignored[token] || this.tokens.kind[token] === HOLE) continue;
      bits += prices[token]!;
      bytes += this.tokens.size(token);
    }
    return bits / bytes;
  }

  private price(model: TokenModel): Float32Array {
    const bits = new Float32Array(this.tokens.length);
    for (let token = 0; token < bits.length; token++) bits[token] = model.costInPlace(token);
    return bits;
  }

  private sum(bitsOf: (token: number) => number, junkBits: number): void {
    const { tokens, excess } = this;
    for (let token = 0; token < tokens.length; token++) {
      const surprise = Math.min(
        tokens.count(token) > tokens.width ? 0 : MOST_SURPRISE,
        bitsOf(token) - tokens.size(token) * junkBits,
      );
      excess[token + 1] = excess[token]! + (tokens.kind[token] === HOLE ? HOLE_SURPRISE : surprise);
    }
  }
}
