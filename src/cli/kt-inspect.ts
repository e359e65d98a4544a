import { InvalidArgumentError } from "commander";
import { parseRegion } from "../formats/colors/region.js";
import type { Point } from "../report/inspection/pixel-query.js";
import { inspectFiles } from "./inspect/inspect-files.js";
import { createCommand, runCommand } from "./shared/command.js";
import { addKsyOptions } from "./shared/ksy-options.js";
import { wholeNumber } from "./shared/option-values.js";
import { addReadOptions } from "./shared/read-options.js";

function point(text: string): Point {
  const [, x, y] = /^(\d+),\s*(\d+)$/.exec(text) ?? [];
  if (x === undefined) throw new InvalidArgumentError("Expected X,Y counted from 0, such as 12,7.");
  return [Number(x), Number(y)];
}

const command = createCommand(
  "kt-inspect",
  "Shows what every byte of a PKM, PMS, ALD, Garmin bitmap, PRG or PMAP file means, and where it breaks.",
  [
    ["kt-inspect picture.pms", "fields, findings and verdict on about one screen"],
    ["kt-inspect GAMEGA.ALD --select 12 --preview", "the picture that is entry 12 of an archive"],
    ["kt-inspect picture.pkm --at 0x320", "what one byte is, and the pixels that come of it"],
    ["kt-inspect damaged.pms --html damaged.html", "a page that links bytes, fields and pixels"],
  ],
)
  .argument("<file...>", "files to inspect; - is standard input")
  .optionsGroup("What to show:")
  .option("--depth <n>", "open fields to this depth", wholeNumber(1))
  .option("--select <path>", "only one field (such as palette.colors.3), or an entry by number or name")
  .option("--all", "every field and entry, with whole descriptions")
  .option("--hex", "an annotated hex dump")
  .option("--packets", "every run, copy and code, with the pixels it makes")
  .option("--at <offset>", "what one byte is (decimal or 0x hex)", wholeNumber(0))
  .option("--pixel <x,y>", "which bytes made one pixel", point)
  .option("--colors", "each colour with its count; unused and duplicate palette entries")
  .option("--region <x1,y1,x2,y2>", "the colours within a rectangle, ends included", parseRegion)
  .option("--preview", "the picture, in the terminal")
  .optionsGroup("Output:")
  .option("--json", "a JSON report with the tree of fields")
  .option("--html <file>", "write a self-contained page")
  .option("--force", "let --html replace an existing file")
  .optionsGroup("Reading:");

void runCommand(addKsyOptions(addReadOptions(command)).action(inspectFiles));
