import type { Command } from "commander";
import { OUTCOME_NAMES } from "../../../fuzz/external/outcomes.js";
import { formats } from "../../formats/registry.js";
import { namesFrom } from "../fuzz/flags.js";
import { examplesText } from "../shared/command.js";
import { addKsyOptions } from "../shared/ksy-options.js";
import { sizeWithUnit, wholeNumber } from "../shared/option-values.js";

export function addExecOption(command: Command): Command {
  return command.option(
    "--exec <command>",
    "test this decoder, not ours: {in} is the file (without it, standard input), {out} a PNG that it may write",
  );
}

export function addFailOnOption(command: Command): Command {
  return command.option(
    "--fail-on <outcomes>",
    `with --exec, fail only on these, as a,b: ${OUTCOME_NAMES.join(", ")} (default: all)`,
    namesFrom(OUTCOME_NAMES),
  );
}

export function addGenerateCommand(parent: Command): void {
  const ids = formats.map(({ id }) => id);
  const command = parent
    .command("generate")
    .description("write seed files and a dictionary for AFL++ or libFuzzer")
    .argument("[paths...]", "files or folders to start from (default: the bundled corpus)")
    .option("-n, --count <n>", "how many files", wholeNumber(1), 100)
    .requiredOption("-o, --out <dir>", "a new or empty folder for the files")
    .option("--valid", "write only valid files, instead of mutants of any kind")
    .option("--dict <file>", "where to write the dictionary (default: beside the folder, as DIR.dict)")
    .option("-f, --force", "replace an existing dictionary")
    .option("-s, --seed <n>", "decides the files (default: a random one)", wholeNumber(0))
    .option("--format <ids>", `only these, as a,b: ${ids.join(", ")}`, namesFrom(ids));
  addKsyOptions(command)
    .option("--max-pixels <n>", "larger pictures are not decoded, and so not valid (default: 4M)", sizeWithUnit)
    .option("--max-bytes <n>", "leave out larger samples (default: 4M)", sizeWithUnit)
    .option("--json", "print the result as JSON")
    .addHelpText(
      "after",
      examplesText([
        ["kt-fuzz generate -n 200 --format pkm --out seeds", "then: afl-fuzz -i seeds -x seeds.dict ..."],
        ["kt-fuzz generate sounds/ --ksy wav.ksy --valid --out seeds", "files that your own spec calls valid"],
      ]),
    )
    .action(async (paths, flags) => (await import("./generate.js")).generate(paths, flags));
}
