const SWITCH = 5;

/**
 * Adds up the bits of tokens under whichever of three models suits each stretch best, at a price for each switch.
 * A sound picture has places where a row is little like the one above, and these must not pass for faults.
 */
export class Views {
  total = 0;
  private near = 0;
  private loose = 0;
  private alone = 0;

  /** Gives what the token adds to the total. */
  add(near: number, loose: number, alone: number): number {
    const before = this.total;
    const switched = before + SWITCH;
    this.near = Math.min(this.near, switched) + near;
    this.loose = Math.min(this.loose, switched) + loose;
    this.alone = Math.min(this.alone, switched) + alone;
    this.total = Math.min(this.near, this.loose, this.alone);
    return this.total - before;
  }
}
