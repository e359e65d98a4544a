/** Browsers cap an element's height, Firefox at about 17 million pixels, and position things coarsely before that. */
export const TALLEST_ELEMENT = 4_000_000;

/** The geometry of a list that renders only its visible rows. `top` counts pixels as if all rows were laid out. */
export class ScrollWindow {
  /** Of the element that makes the scroll bar. */
  readonly height: number;
  /** List pixels for each pixel of that element; above 1 only for a very long list. */
  readonly scale: number;
  private readonly lastTop: number;

  constructor(
    private readonly count: number,
    private readonly rowHeight: number,
    private readonly viewHeight: number,
  ) {
    this.height = Math.min(count * rowHeight, TALLEST_ELEMENT);
    this.lastTop = Math.max(0, count * rowHeight - viewHeight);
    this.scale = this.height < count * rowHeight ? this.lastTop / (this.height - viewHeight) : 1;
  }

  clamp(top: number): number {
    return Math.max(0, Math.min(this.lastTop, top));
  }

  /** The rows to render: those in view and `spare` on each side. */
  rowsAt(top: number, spare: number): number[] {
    const first = Math.max(0, Math.floor(top / this.rowHeight) - spare);
    const end = Math.min(this.count, Math.ceil((top + this.viewHeight) / this.rowHeight) + spare);
    return Array.from({ length: Math.max(0, end - first) }, (_, at) => first + at);
  }

  /** A row just out of view slides in at the edge; a distant one lands in the upper third. */
  topShowing(row: number, top: number): number {
    const rowTop = row * this.rowHeight;
    const nearest = Math.min(rowTop, Math.max(top, rowTop + this.rowHeight - this.viewHeight));
    const isFar = Math.abs(nearest - top) > this.rowHeight * 2;
    return this.clamp(isFar ? rowTop - Math.floor(this.viewHeight / 3 / this.rowHeight) * this.rowHeight : nearest);
  }
}
