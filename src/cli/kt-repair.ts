#!/usr/bin/env node
import { addRepairOptions, type RepairFlags } from "./repair/flags.js";
import { createCommand, runCommand } from "./shared/command.js";

const command = createCommand(
  "kt-repair",
  "Make a valid file of a damaged PKM, PMS, ALD, Garmin or PMAP file, and say which pixels are real.",
  [
    ["kt-repair TITLE.PMS -o fixed.pms", "Repair a file; the input is never changed."],
    ["kt-repair TITLE.PMS -o title.png --mask mask.png", "To PNG, with a map of decoded, moved and filled pixels."],
    ["kt-repair TITLE.PMS -o title.png --fill transparent", "Make up nothing: leave lost pixels clear."],
    ["kt-repair FILE0007.CHK --like SCENE1.PKM -o scene2.pkm", "Borrow a lost palette from a healthy file."],
    ["kt-repair GAMEGA.ALD --map rescue.map -o FIXEDGA.ALD", "Treat sectors that ddrescue could not read as missing."],
    ["kt-repair old-disk/ -o repaired/ --json", "A whole folder, with a report for scripts."],
  ],
);

addRepairOptions(command).action(async (inputs: string[], flags: RepairFlags) => {
  const { repairFiles } = await import("./repair/run.js");
  await repairFiles(inputs, flags);
});

void runCommand(command);
