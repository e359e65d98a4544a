import type { FindingKind } from "../../../core/finding.js";
import { Char, isLineBreak, latin1 } from "../characters.js";
import type { Faults } from "../faults.js";
import { textFindings } from "../findings.js";

const HABITS = {
  tab: [textFindings.tab, "a tab stands where only a space may; it is read as a space"],
  doubledCr: [textFindings.spacing, "a line ends in CR CR LF; PyPalette refuses that"],
  blankLine: [textFindings.spacing, "a blank line follows; PyPalette refuses that"],
  extraSpace: [textFindings.spacing, "there is an extra space; PyPalette refuses that"],
  spelling: [textFindings.numberSpelling, "a number has a sign or a leading zero; its value is used"],
  wrapped: [textFindings.lineBreak, "a colour's line goes on after a line break; the lines are read as one"],
  joined: [textFindings.lineBreak, "a colour does not start a line of its own; it is read as if it did"],
} as const satisfies Record<string, readonly [FindingKind, string]>;

type Habit = keyof typeof HABITS;

/** Ways of saving that bend the text form's layout but leave its content whole. */
export class Habits {
  constructor(private readonly faults: Faults) {}

  note(habit: Habit, from: number, to: number): void {
    const [kind, message] = HABITS[habit];
    this.faults.addOnce(kind, from, to, () => message, habit);
  }

  /** Judges the white space between two words, and tells whether it holds a line break. */
  noteGap(bytes: Uint8Array, from: number, to: number): boolean {
    if (to - from === 1 && bytes[from] !== Char.tab) return bytes[from] !== Char.space;
    if (to - from === 2 && bytes[from] === Char.cr && bytes[from + 1] === Char.lf) return true;
    let [breaks, spaces, tab] = [0, 0, -1];
    for (let at = from; at < to; at++) {
      if (isLineBreak(bytes[at]!)) breaks += bytes[at] === Char.cr && bytes[at + 1] === Char.lf ? 0 : 1;
      else if (bytes[at] === Char.space) spaces++;
      else if (tab < 0) tab = at;
    }
    if (tab >= 0) this.note("tab", tab, tab + 1);
    if (breaks > 1)
      this.note(to - from === 3 && latin1(bytes, from, to) === "\r\r\n" ? "doubledCr" : "blankLine", from, to);
    else if (spaces > (breaks === 0 ? 1 : 0)) this.note("extraSpace", from, to);
    return breaks > 0;
  }
}
