import { UsageError } from "../../core/errors.js";
import type { Image } from "../../core/image.js";
import { parseReplacements } from "../../formats/colors/replace.js";
import { checkWriter } from "../../formats/encode/encode.js";
import { type Target, targetById, targets } from "../../formats/encode/target.js";
import type { ConvertFlags } from "./flags.js";
import type { Log } from "./log.js";
import type { Recipe } from "./picture.js";
import { openSource } from "./source.js";

/** The picture of `--like`. Even a damaged one may still have its header and palette. */
export function openOriginal(flags: ConvertFlags, log: Log): Image | undefined {
  if (flags.like === undefined) return undefined;
  const source = openSource(flags.like, { ...flags, as: undefined });
  if (source.entries.length > 0) {
    throw new UsageError(`--like needs one picture, and ${flags.like} is an archive; --raw --entry N extracts one`);
  }
  log.findings(source);
  if (!source.picture) throw new UsageError(`--like needs a picture, and ${flags.like} holds none`);
  return source.picture.image;
}

export const targetOfImage = (image?: Image): Target | undefined => targets.find(({ id }) => id === image?.format);

/** `implied` are the formats that the output's place suggests; `--to` overrules them. Flags that do not fit are refused. */
export function makeRecipe(flags: ConvertFlags, implied: readonly Target[], like?: Image): Recipe {
  const candidates = flags.to === undefined ? implied : [targetById(flags.to)];
  for (const target of candidates) {
    checkWriter(target, flags.writer);
    const stray = (["bpp", "align", "compress"] as const).find((flag) => flags[flag] !== undefined);
    if (stray && !target.colorModes) {
      throw new UsageError(`--${stray} describes a Garmin bitmap, but the output is ${target.title}`);
    }
  }
  return { flags, candidates, like, replacements: parseReplacements(flags.replace ?? []) };
}

/** The flags for reading inputs: `--color-mode` describes the output if that has colour modes, and else the input. */
export function inputFlags({ flags, candidates }: Recipe): ConvertFlags {
  const describesOutput = candidates.some(({ colorModes }) => colorModes);
  return { ...flags, colorMode: flags.sourceColorMode ?? (describesOutput ? undefined : flags.colorMode) };
}
