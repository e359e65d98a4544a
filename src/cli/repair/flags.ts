import { type Command, InvalidArgumentError } from "commander";
import type { Fill } from "../../recover/repair/types.js";
import { addReadOptions, type ReadFlags } from "../shared/read-options.js";

export interface RepairFlags extends ReadFlags {
  output: string;
  png?: boolean;
  mask?: string;
  fill?: Fill;
  like?: string;
  map?: string;
  json?: boolean;
  force?: boolean;
}

function fill(text: string): Fill {
  if (text === "neighbours" || text === "neighbors") return "neighbours";
  if (text === "transparent") return text;
  const [, digits] = /^#?([\da-f]{6}(?:[\da-f]{2})?)$/i.exec(text) ?? [];
  if (digits) return { color: Number.parseInt(digits.padEnd(8, "f"), 16) };
  throw new InvalidArgumentError("Expected neighbours, transparent, or a colour such as '#FF00FF'.");
}

export function addRepairOptions(command: Command): Command {
  command
    .argument("<input...>", "files or folders; - is standard input")
    .requiredOption("-o, --output <path>", "the file or folder to write; a name ending in .png gets a PNG")
    .option("--png", "write PNGs, also into a folder")
    .option("--mask <path>", "draw decoded pixels green, moved ones yellow and filled ones red; a PNG, or a folder")
    .option("--fill <how>", "lost pixels: neighbours (the default), transparent, or a colour such as '#FF00FF'", fill)
    .option("--like <healthy>", "borrow a lost palette or header from this file")
    .option("--map <file>", "a GNU ddrescue mapfile of the one input; its unread sectors count as missing")
    .option("--json", "report as JSON")
    .option("-f, --force", "replace existing outputs")
    .optionsGroup("Reading:");
  return addReadOptions(command);
}
