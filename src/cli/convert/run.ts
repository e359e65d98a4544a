import { extname, sep } from "node:path";
import { UsageError } from "../../core/errors.js";
import { plural } from "../../core/wording.js";
import { pngTarget, targets } from "../../formats/encode/target.js";
import { isFolder } from "../../system/walk.js";
import { targetsOfName } from "./choose-target.js";
import { type ConvertFlags, checkFlags } from "./flags.js";
import { replaceEntry } from "./into.js";
import { Log } from "./log.js";
import { Outputs, STANDARD_OUTPUT } from "./outputs.js";
import type { Recipe } from "./picture.js";
import { forEachPiece, wantedEntries } from "./pieces.js";
import { inputFlags, makeRecipe, openOriginal, targetOfImage } from "./recipe.js";
import { openSource, type Source } from "./source.js";
import { FolderJob } from "./to-folder.js";

const namesFolder = (path: string): boolean => path.endsWith("/") || path.endsWith(sep) || isFolder(path);

const namesFile = (path: string): boolean => path === STANDARD_OUTPUT || targetsOfName(path).length > 0;

const isArchive = ({ entries, picture, verdict }: Source): boolean =>
  entries.length > 0 || (verdict === "valid" && !picture);

function unknownFormat(output: string): UsageError {
  const extensions = [...new Set(targets.flatMap((target) => target.extensions))].join(", ");
  const problem = extname(output)
    ? `${extname(output)} is not an extension that can be written`
    : "it has no extension";
  return new UsageError(`${output}: ${problem}; use ${extensions} or --to FORMAT, or end a folder's name with /`);
}

function convertToFile(source: Source, recipe: Recipe, log: Log): void {
  const { output } = recipe.flags;
  const outputs = new Outputs([source.path], recipe.flags, log);
  outputs.check(output);
  log.findings(source);
  if (source.verdict === "unrecognized") return;
  const { length } = wantedEntries(source, recipe);
  if (length > 1) {
    const content = recipe.flags.raw ? plural(length, "entry", "entries") : plural(length, "picture");
    throw new UsageError(`${source.path} holds ${content}; name a folder as the output, or choose one with --entry N`);
  }
  forEachPiece(source, recipe, log, ({ label, make }) =>
    log.attempt(label, () => outputs.write(label, output, make())),
  );
  if (outputs.written + log.failures > 0) return;
  if (source.verdict === "valid") throw new UsageError(`${source.path} holds no picture`);
  log.note(source.path, "no picture could be decoded, so nothing is written");
}

function convertInputs(inputs: readonly string[], flags: ConvertFlags, log: Log): void {
  const { output } = flags;
  const like = openOriginal(flags, log);
  const toFolder = namesFolder(output);
  const named = toFolder ? [] : targetsOfName(output);
  const recipe = makeRecipe(flags, named.length > 0 ? named : [targetOfImage(like) ?? pngTarget], like);
  const isMany = inputs.length > 1 || isFolder(inputs[0]!);
  if (isMany && !toFolder && namesFile(output)) {
    throw new UsageError(`many inputs need a folder as the output, not ${output}; --to FORMAT sets their format`);
  }
  const source = isMany || toFolder ? undefined : openSource(inputs[0]!, inputFlags(recipe));
  if (!source || (isArchive(source) && flags.entry === undefined && !namesFile(output))) {
    new FolderJob(inputs, recipe, log).run(source);
    return;
  }
  const knowsFormat = namesFile(output) || flags.to !== undefined || like !== undefined || flags.raw;
  if (!knowsFormat && (source.picture || flags.entry !== undefined)) throw unknownFormat(output);
  convertToFile(source, recipe, log);
}

export function convert(inputs: readonly string[], flags: ConvertFlags): void {
  checkFlags(inputs, flags);
  if (flags.output === "") throw new UsageError("the output's name is empty");
  const log = new Log(flags.output === STANDARD_OUTPUT ? process.stderr : process.stdout);
  try {
    if (flags.into === undefined) convertInputs(inputs, flags, log);
    else replaceEntry(inputs[0]!, flags.into, flags.entry!, flags, log);
  } finally {
    log.finish();
  }
}
