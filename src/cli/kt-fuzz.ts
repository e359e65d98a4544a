#!/usr/bin/env node
import { LAYERS } from "../../fuzz/mutators/mutator.js";
import { pngTarget } from "../formats/encode/target.js";
import { formats } from "../formats/registry.js";
import { addJudgeOptions, duration, namesFrom } from "./fuzz/flags.js";
import { addExecOption, addFailOnOption, addGenerateCommand } from "./fuzz-external/options.js";
import { createCommand, examplesText, runCommand } from "./shared/command.js";
import { shard, wholeNumber } from "./shared/option-values.js";

const FORMATS = [...formats, pngTarget].map(({ id }) => id);
const VARIANT_HELP = "the oracles' choices, as a report names them (default: the saved one, then 0 to 31)";

const command = createCommand(
  "kt-fuzz",
  "Run mutated files through the decoders and encoders, and report how they were handled and what went wrong.",
  [
    ["kt-fuzz", "fuzz every format for ten seconds, starting from the bundled corpus"],
    [
      "kt-fuzz --time 10m --format pms8,pms16,ald --out pms-run",
      "a longer campaign; after Ctrl-C the same command resumes it",
    ],
    ["kt-fuzz my-pictures/ --seed 7 --runs 50000 --json", "a repeatable campaign on your own files"],
    ["kt-fuzz --seed 7 --time 1h --shard 2/4 --out shard-2", "one of four machines; join them with merge"],
    ["kt-fuzz --exec './decoder {in} {out}' --fail-on crash,sanitizer,hang", "test your own decoder"],
    ["kt-fuzz replay kt-fuzz-out", "see whether the saved failures still fail"],
  ],
)
  .enablePositionalOptions()
  .argument("[paths...]", "files or folders to start from (default: the bundled corpus)")
  .option("-o, --out <dir>", "the working folder, for the queue, failures and reports", "kt-fuzz-out")
  .option(
    "-t, --time <time>",
    "stop after this long, such as 90s, 10m or 2h (default: 10s, unless --runs is given)",
    duration,
  )
  .option("-n, --runs <n>", "stop when the working folder has this many runs", wholeNumber(0))
  .option("-s, --seed <n>", "decides every run (default: the working folder's, or a random one)", wholeNumber(0))
  .option("--format <ids>", `only these, as a,b: ${FORMATS.join(", ")}`, namesFrom(FORMATS))
  .option("-j, --jobs <n>", "worker processes (default: one a processor, at most 16)", wholeNumber(1))
  .option("--shard <i/n>", "be part I of N, with runs of its own", shard)
  .option("--without <layers>", `switch off, as a,b: ${LAYERS.join(", ")}`, namesFrom(LAYERS))
  .option("--with-corpus", "start from the bundled corpus as well as from the paths")
  .option("--bail", "stop at the first failure")
  .addHelpText(
    "after",
    "\nExit code: 0 if nothing failed, 1 if something did. A damaged mutant that is rejected is no failure.",
  )
  .action(async (paths, flags) => (await import("./fuzz/campaign.js")).runCampaign(paths, flags));
addFailOnOption(addExecOption(addJudgeOptions(command)));

addFailOnOption(addExecOption(addJudgeOptions(command.command("replay"))))
  .description("put files, or a working folder's failures, before every oracle")
  .argument("<paths...>", "files, folders or working folders")
  .option("--variant <n>", VARIANT_HELP, wholeNumber(0))
  .addHelpText("after", examplesText([["kt-fuzz replay corpus/regressions", "check that fixed failures stay fixed"]]))
  .action(async (paths, flags) => (await import("./fuzz/replay.js")).replay(paths, flags));

addExecOption(addJudgeOptions(command.command("minimize")))
  .description("shrink a failing file while it fails in the same way")
  .argument("<file>", "the failing file")
  .requiredOption("-o, --out <file>", "where to write the result; keep the extension")
  .option("-f, --force", "replace an existing file")
  .option("--variant <n>", VARIANT_HELP, wholeNumber(0))
  .addHelpText("after", examplesText([["kt-fuzz minimize crash.pms -o small.pms", "make a small test case"]]))
  .action(async (path, flags) => (await import("./fuzz/replay.js")).minimizeFile(path, flags));

command
  .command("merge")
  .description("join the queues, failures and reports of shards")
  .argument("<folders...>", "working folders")
  .requiredOption("-o, --out <dir>", "the working folder to add them to")
  .option("--json", "print the report as JSON")
  .addHelpText("after", examplesText([["kt-fuzz merge shard-* -o all", "one report for all shards"]]))
  .action(async (paths, flags) => (await import("./fuzz/merge.js")).merge(paths, flags));

addJudgeOptions(command.command("distill"))
  .description("copy the fewest files that keep the same branches and finding codes")
  .argument("<paths...>", "files, folders or working folders")
  .requiredOption("-o, --out <dir>", "a new folder for the files")
  .addHelpText("after", examplesText([["kt-fuzz distill kt-fuzz-out -o seeds", "seeds for the next campaign"]]))
  .action(async (paths, flags) => (await import("./fuzz/distill.js")).distillFiles(paths, flags));

addGenerateCommand(command);

await runCommand(command);
