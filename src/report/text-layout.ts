import { eastAsianWidth } from "get-east-asian-width";

const isPlain = (text: string): boolean => /^[\x20-\x7e\u2026]*$/.test(text);

/** Columns on a terminal: CJK characters take two, and combining marks none. */
export function widthOf(text: string): number {
  if (isPlain(text)) return text.length;
  return [...text.replace(/[\p{Mn}\p{Cf}]/gu, "")].reduce(
    (sum, character) => sum + eastAsianWidth(character.codePointAt(0)!),
    0,
  );
}

export const padEnd = (text: string, width: number): string => text + " ".repeat(Math.max(0, width - widthOf(text)));

/** The longest start of `text` that fits. */
function head(text: string, width: number): string {
  if (isPlain(text)) return text.slice(0, width);
  let kept = "";
  let used = 0;
  for (const character of text) {
    used += widthOf(character);
    if (used > width && kept !== "") break;
    kept += character;
  }
  return kept;
}

export function shorten(text: string, width: number): string {
  const start = head(text, width);
  return start === text ? text : `${head(start, width - 1)}…`;
}

/** Breaks at spaces, and inside a word only when it is longer than a line. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let rest = text;
  for (let line = head(rest, width); line !== rest; line = head(rest, width)) {
    const space = rest.lastIndexOf(" ", line.length);
    lines.push(space > 0 ? rest.slice(0, space) : line);
    rest = rest.slice(space > 0 ? space + 1 : line.length);
  }
  return [...lines, rest];
}

export const indented = (text: string, indent: string, columns: number): string[] =>
  wrap(text, Math.max(20, columns - indent.length)).map((line) => indent + line);
