import { Option } from "commander";
import { carvedFormats } from "../recover/carve/carver.js";
import { runCarve } from "./carve/run.js";
import { createCommand, runCommand } from "./shared/command.js";
import { sizeWithUnit } from "./shared/option-values.js";

const formatIds = carvedFormats.map(({ id }) => id).join(", ");

const command = createCommand(
  "kt-carve",
  "Find pictures at any offset of a disk, an image of one, a memory dump or an unknown archive.",
  [
    ["kt-carve disk.img -o found", "write each picture to found/, named by its offset"],
    ["kt-carve disk.img --list", "only say what is there"],
    ["kt-carve /dev/sdb -o found --png --html found.html", "add PNGs, and a page of thumbnails"],
    ["kt-carve disk.img --map disk.map -o found --dfxml found.xml", "count what ddrescue could not read as missing"],
    ["gzip -dc dump.gz | kt-carve - --list --json", "search a stream"],
  ],
)
  .argument("<input>", "a file or a device of any size, or - for standard input")
  .option("-o, --output <folder>", "where the files go")
  .addOption(new Option("--list", "write no pictures").conflicts("png"))
  .option("--png", "write a PNG beside each file")
  .option("--json", "print JSON in place of the table")
  .option("--dfxml <file>", "also write a Digital Forensics XML report")
  .option("--html <file>", "also write a page with thumbnails")
  .option("--map <file>", "a GNU ddrescue mapfile; unread sectors count as missing")
  .option("--only <formats>", `report only these, separated by commas: ${formatIds}`, (list) => list.split(","))
  .option("--max-length <n>", "follow no file further than this (default: 64M)", sizeWithUnit)
  .option("--max-pixels <n>", "refuse larger pictures (default: 64M)", sizeWithUnit)
  .option("--force", "replace existing files")
  .action(runCarve);

void runCommand(command);
