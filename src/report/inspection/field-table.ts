import type { Finding } from "../../core/finding.js";
import { GAP } from "../../core/gaps.js";
import { contains, endOf } from "../../core/node.js";
import { printable } from "../../core/printable.js";
import { grouped } from "../../core/wording.js";
import { padEnd, shorten, widthOf, wrap } from "../text-layout.js";
import { bytesText, meaningText, valueText } from "./field-text.js";
import type { Row } from "./fold.js";
import type { Screen } from "./inspection.js";

const ROOMY_COLUMNS = 100;
const NARROWEST_MEANING = 18;
const LONGEST_FOLDED_VALUE = 200;

type Widths = Record<"offset" | "length" | "bytes" | "name" | "value" | "meaning", number>;

const nameText = ({ node, level, isFolded }: Row): string =>
  `${" ".repeat(level)}${printable(node.name)}${isFolded ? " +" : ""}`;

function widthsOf(rows: readonly Row[], columns: number): Widths {
  const widest = (least: number, most: number, text: (row: Row) => string): number =>
    rows.reduce((width, row) => {
      const needed = widthOf(text(row));
      return needed > most ? width : Math.max(width, needed);
    }, least);
  const isRoomy = columns >= ROOMY_COLUMNS;
  const fixed = {
    offset: widest(6, 20, ({ node }) => String(node.offset)),
    length: widest(6, 20, ({ node }) => String(node.length)),
    bytes: isRoomy ? 18 : 9,
    name: widest(4, isRoomy ? 32 : 20, nameText),
    value: widest(5, isRoomy ? 24 : 10, ({ node }) => valueText(node)),
  };
  const used = Object.values(fixed).reduce((sum, width) => sum + width + 1, 0);
  return { ...fixed, meaning: Math.max(NARROWEST_MEANING, columns - used) };
}

export interface TableOptions extends Screen {
  /** Whole docs and values, instead of what fits a line. */
  isVerbose: boolean;
  errors: readonly Finding[];
}

function* rowLines(row: Row, bytes: Uint8Array, widths: Widths, options: TableOptions): Generator<string> {
  const { colors, columns, isVerbose, errors } = options;
  const { node } = row;
  const isBottom = row.isFolded || !node.children?.length;
  const isFaulty = isBottom && errors.some((error) => contains(node, error.offset));
  const place = `${String(node.offset).padStart(widths.offset)} ${String(node.length).padStart(widths.length)}`;
  const shown = padEnd(isBottom ? bytesText(bytes, node, widths.bytes, widths.bytes > 9 ? " " : "") : "", widths.bytes);
  const paint = isFaulty || node.broken ? colors.red : node.name === GAP ? colors.yellow : colors.cyan;
  const name = padEnd(nameText(row), widths.name);
  const start = `${place}${isFaulty ? colors.red("!") : " "}${colors.dim(shown)} ${paint(name)} `;
  const valueColumn = place.length + widths.bytes + widths.name + 3;
  const meaningColumn = valueColumn + widths.value + 1;
  const overhang = widthOf(name) - widths.name;
  const value = isVerbose ? valueText(node) : shorten(valueText(node), LONGEST_FOLDED_VALUE);
  const valueLines = wrap(value, Math.max(NARROWEST_MEANING, columns - valueColumn - overhang));
  const lastValue = padEnd(valueLines.pop() ?? "", widths.value - overhang);
  const meaning = meaningText(node, isVerbose ? undefined : widths.meaning);
  // A long name or value pushes the meaning right while it fits, and otherwise onto the next line.
  const push = widthOf(lastValue) + overhang - widths.value;
  const sharesLine = push === 0 || widthOf(meaning) <= widths.meaning - push;
  const meaningLines = meaning === "" ? [] : wrap(meaning, widths.meaning).map(colors.dim);
  const texts = [...valueLines, `${lastValue} ${sharesLine ? (meaningLines.shift() ?? "") : ""}`];
  for (const [index, text] of texts.entries()) yield ((index === 0 ? start : " ".repeat(valueColumn)) + text).trimEnd();
  for (const line of meaningLines) yield " ".repeat(meaningColumn) + line;
  if (row.skipped > 0)
    yield colors.dim(`${" ".repeat(place.length + widths.bytes + 2 + row.level)}… ${grouped(row.skipped)} more`);
}

/** Offset, length, bytes, name, value and meaning. `+` marks a folded field, and `!` one that holds an error. */
export function* fieldTable(rows: readonly Row[], bytes: Uint8Array, options: TableOptions): Generator<string> {
  const widths = widthsOf(rows, options.columns);
  const titles = Object.entries(widths).map(([title, width], index) =>
    index < 2 ? title.padStart(width) : title.padEnd(width),
  );
  yield options.colors.bold(titles.join(" ").trimEnd());
  const marked = new Set<number>();
  for (const row of rows) {
    const { node, isFolded } = row;
    yield* rowLines(row, bytes, widths, options);
    if (!node.broken || (node.children?.length && !isFolded) || marked.has(endOf(node))) continue;
    marked.add(endOf(node));
    yield options.colors.red(
      `${String(endOf(node)).padStart(widths.offset)} ${"^".repeat(widths.length)} the data breaks off here`,
    );
  }
}
