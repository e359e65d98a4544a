import { UsageError } from "../../core/errors.js";
import type { Entry } from "../../core/format.js";
import type { Image } from "../../core/image.js";
import { targets } from "../../formats/encode/target.js";
import { formats } from "../../formats/registry.js";
import { systemPath } from "../../system/file-name.js";
import { readInput } from "../../system/read-input.js";
import { sistersOf, targetsOfName } from "./choose-target.js";
import type { ConvertFlags } from "./flags.js";
import type { Log } from "./log.js";
import { Outputs, type Product, unchanged } from "./outputs.js";
import { convertPicture } from "./picture.js";
import { inputFlags, makeRecipe, openOriginal } from "./recipe.js";
import { entryLabel, findEntry, openSource, type Source } from "./source.js";

function imageOf(archive: Source, entry: Entry): Image | undefined {
  let found: Image | undefined;
  archive.forEachImage((image) => {
    if (image.offset === entry.offset) found = image;
  });
  return found;
}

/** An input that is already a file of the entry's kind keeps its own format and metadata; any other takes the entry's. */
function convertFor(input: string, archive: Source, entry: Entry, flags: ConvertFlags, log: Log): Product {
  const own = targets.find(({ id }) => id === entry.format);
  const recipe = makeRecipe(flags, own ? [own] : targetsOfName(entry.name ?? ""), openOriginal(flags, log));
  const [target] = recipe.candidates;
  if (!target) {
    throw new UsageError(`${entryLabel(archive, entry)} is no picture; name a format with --to, or insert with --raw`);
  }
  const source = openSource(input, inputFlags(recipe));
  log.findings(source);
  if (!source.picture) throw new UsageError(`${input} is not a single picture; --raw inserts any file unchanged`);
  const native = [target, ...sistersOf(target)].find(({ id }) => id === source.format);
  if (!native) return convertPicture(source.picture, { ...recipe, replaced: imageOf(archive, entry) });
  return convertPicture(source.picture, flags.to === undefined ? { ...recipe, candidates: [native] } : recipe);
}

/** Writes a copy of an archive in which one entry holds the input. */
export function replaceEntry(input: string, archivePath: string, wanted: string, flags: ConvertFlags, log: Log): void {
  const outputs = new Outputs([input], flags, log);
  outputs.check(flags.output);
  const archive = openSource(archivePath, { ...flags, as: undefined });
  const format = formats.find(({ id }) => id === archive.format);
  log.findings(archive);
  if (!format?.container) {
    const rebuilt = formats.filter(({ container }) => container).map(({ title }) => title);
    throw new UsageError(`--into needs an ${rebuilt.join(" or ")}, and ${archivePath} is none`);
  }
  const entry = findEntry(archive, wanted);
  const product = flags.raw
    ? unchanged(readInput(systemPath(input), flags.maxBytes))
    : convertFor(input, archive, entry, flags, log);
  const bytes = format.container.rebuild(archive.bytes, new Map([[entry.offset, product.bytes]]));
  const description = `${entryLabel(archive, entry)} replaced: ${product.description}`;
  outputs.write(input, flags.output, { ...product, bytes, description });
}
