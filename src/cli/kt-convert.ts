#!/usr/bin/env node
import { addConvertOptions, type ConvertFlags } from "./convert/flags.js";
import { createCommand, runCommand } from "./shared/command.js";

const command = createCommand(
  "kt-convert",
  "Convert PKM, PMS, Garmin and PMAP pictures to PNG, back, and to each other.",
  [
    ["kt-convert TITLE.PMS -o title.png", "To PNG, with the metadata in a text chunk."],
    ["kt-convert title.png -o NEW.PMS", "And back; the same bytes if nothing was edited."],
    ["kt-convert edited.png --like TITLE.PMS -o NEW.PMS", "Take the metadata and palette that an editor dropped."],
    ["kt-convert photo.png -o photo.pkm --lossy --dither", "Accept 256 colours."],
    ["kt-convert icon.png -o icon.mcb --color-mode rgb222 --bpp 4 --lossy", "For a 64-colour Garmin watch."],
    ["kt-convert a.pkm -o b.pkm --replace '#FF0000=#00FF00'", "Make red green."],
    ["kt-convert GAMEGA.ALD app.prg old-disk/ -o pictures/", "Every picture, as PNG."],
    ["kt-convert title.png --into GAMEGA.ALD --entry 3 -o NEW.ALD", "Replace one picture of an archive."],
  ],
);

addConvertOptions(command).action(async (inputs: string[], flags: ConvertFlags) => {
  const { convert } = await import("./convert/run.js");
  convert(inputs, flags);
});

await runCommand(command);
