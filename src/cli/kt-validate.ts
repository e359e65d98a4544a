#!/usr/bin/env node
import { REPORT_EXTENSIONS } from "../report/validation/report-kinds.js";
import { createCommand, runCommand } from "./shared/command.js";
import { addKsyOptions } from "./shared/ksy-options.js";
import { collect, shard, wholeNumber } from "./shared/option-values.js";
import { addReadOptions } from "./shared/read-options.js";
import { explain } from "./validate/explain.js";
import type { ValidateFlags } from "./validate/flags.js";
import { validate } from "./validate/validate.js";

const EXIT_CODES = `
Exit code: 0 if every file is valid; 1 if one is damaged or unrecognized (or,
with --strict, has a warning); 2 if one cannot be read or is past a limit.`;

const command = createCommand(
  "kt-validate",
  "Check files and folders by their content, and report which are intact and what is wrong with the rest.",
  [
    ["kt-validate picture.pkm", "check one file"],
    [
      "kt-validate recovered/ --quiet --report report.html --report report.csv",
      "check a folder and hand on the result",
    ],
    ["find /mnt/disk -size -2M -type f -print0 | kt-validate --files-from - --json", "check a list of files"],
    ["kt-validate archive/ --shard 2/8 --report part-2.jsonl", "do one eighth of the work"],
    ["kt-validate --merge part-*.jsonl --report report.html", "join the parts"],
    ["kt-validate rescued.ald --map rescued.map", "count the sectors that ddrescue could not read as missing"],
    ["kt-validate --explain pkm.stream.truncated", "learn what a finding means"],
  ],
)
  .argument("[paths...]", "files, folders (searched recursively), or - for standard input")
  .option("--json", "print the report as JSON")
  .option("-r, --report <file>", `also write a report; may be repeated: ${REPORT_EXTENSIONS}`, collect)
  .option("-f, --force", "replace existing reports")
  .option("-q, --quiet", "list only files that are not valid or have a warning")
  .option("--strict", "warnings fail too")
  .option("--ignore <code>", "drop a finding code, or several as a,b or evidence.*; may be repeated", collect)
  .option("--explain [code]", "explain a finding code, or list them all")
  .option("--map <file>", "a GNU ddrescue mapfile of the one input; its unread sectors are missing data")
  .option("--files-from <file>", "read paths from a file, or - for standard input; one a line, or NUL-separated")
  .option("-j, --jobs <n>", "threads to use (default: one a processor, at most 16)", wholeNumber(1))
  .option("--shard <i/n>", "check only part I of N, to spread the work over machines", shard)
  .option("--merge", "the paths are saved .json or .jsonl reports; join them into one")
  .option("--thumbnails", "keep thumbnails in JSON reports, for an HTML report merged from them");

addKsyOptions(addReadOptions(command))
  .addHelpText("after", EXIT_CODES)
  .action((paths: string[], flags: ValidateFlags) => (flags.explain ? explain(flags.explain) : validate(paths, flags)));

await runCommand(command);
