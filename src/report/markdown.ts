import { printable } from "../core/printable.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** Text that renders as itself, in a table cell too. */
export function markdownText(text: string): string {
  return printable(text).replace(/[\\`*_[\]|~$&<>]/g, (character) => ENTITIES[character] ?? `\\${character}`);
}

/** The cells are Markdown already. */
export const markdownRow = (cells: readonly string[]): string => `| ${cells.join(" | ")} |\n`;

export const markdownTable = (head: readonly string[], rows: readonly (readonly string[])[]): string =>
  [head, head.map(() => "---"), ...rows].map(markdownRow).join("");
