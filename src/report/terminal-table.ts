import CliTable from "cli-table3";
import { printable } from "../core/printable.js";
import { cellText, type Table } from "./validation/phrases.js";

/** The first `columns` columns, with numbers aligned right. A table without rows is left out. */
export function tableText({ head, rows }: Table, columns = head.length): string {
  if (rows.length === 0) return "";
  const table = new CliTable({
    head: head.slice(0, columns),
    colAligns: rows[0]!.map((cell) => (typeof cell === "number" ? "right" : "left")),
    style: { head: [], border: [], compact: true },
  });
  table.push(...rows.map((row) => row.slice(0, columns).map((cell) => printable(cellText(cell)))));
  return `${table.toString()}\n`;
}
