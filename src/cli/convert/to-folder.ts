import { existsSync } from "node:fs";
import { sep } from "node:path";
import { UsageError } from "../../core/errors.js";
import { grouped, plural } from "../../core/wording.js";
import { type InputFile, listInputs } from "../../system/input-files.js";
import { OutputNames, splitExtension } from "../../system/output-names.js";
import { STANDARD_INPUT } from "../../system/read-input.js";
import { isFolder } from "../../system/walk.js";
import type { Log } from "./log.js";
import { Outputs } from "./outputs.js";
import type { Recipe } from "./picture.js";
import { forEachPiece, wantedEntries } from "./pieces.js";
import { inputFlags } from "./recipe.js";
import { openSource, type Source } from "./source.js";

/** Writes the pictures of files, folders and archives into one folder, which mirrors the inputs' subfolders. */
export class FolderJob {
  private readonly names: OutputNames;
  private readonly inputs: InputFile[];
  private readonly outputs: Outputs;
  private skippedFiles = 0;
  private skippedEntries = 0;

  constructor(
    paths: readonly string[],
    private readonly recipe: Recipe,
    private readonly log: Log,
  ) {
    const { output } = recipe.flags;
    if (existsSync(output) && !isFolder(output)) throw new UsageError(`${output} is a file, and a folder is needed`);
    this.names = new OutputNames(output);
    this.inputs = listInputs(paths, [output], (skipped, reason) => log.note(skipped, `skipped: ${reason}`));
    this.outputs = new Outputs(
      this.inputs.map(({ path }) => path),
      recipe.flags,
      log,
    );
  }

  /** `opened` is the only input, if it has been read already. */
  run(opened?: Source): void {
    this.log.expect(this.inputs.length);
    for (const input of this.inputs) {
      this.log.attempt(input.path, () => {
        if (input.failure) throw input.failure;
        this.convert(input, opened ?? openSource(input.path, inputFlags(this.recipe)));
      });
      this.log.advance();
    }
    this.log.result(this.summary());
  }

  private convert(input: InputFile, source: Source): void {
    const { raw, entry } = this.recipe.flags;
    const wantsArchives = raw === true || entry !== undefined;
    const isOtherKind = input.found && wantsArchives && source.picture !== undefined;
    if (!isOtherKind) this.log.findings(source);
    if (isOtherKind || (!source.picture && source.entries.length === 0)) {
      this.skippedFiles++;
      return;
    }
    const entries = wantedEntries(source, this.recipe);
    if (entry === undefined) this.skippedEntries += source.entries.length - entries.length;
    this.log.expect(entries.length);
    const parts = input.path === STANDARD_INPUT ? ["stdin"] : input.relative.split(sep);
    const [stem] = splitExtension(parts.pop()!);
    let folder = parts.reduce((parent, part) => parent.folder(part), this.names);
    if (entries.length > 0 && (input.found || this.inputs.length > 1)) folder = folder.newFolder(stem);
    forEachPiece(source, this.recipe, this.log, (piece) => {
      const path = folder.file(piece.stem ?? stem, piece.extension);
      this.log.attempt(piece.label, () => {
        this.outputs.check(path);
        this.outputs.write(piece.label, path, piece.make());
      });
      if (entries.length > 0) this.log.advance();
    });
  }

  private summary(): string {
    const { skippedFiles, skippedEntries } = this;
    const parts = [`${plural(this.outputs.written, "file")} written to ${this.names.path}`];
    if (this.log.failures > 0) parts.push(`${grouped(this.log.failures)} refused`);
    if (skippedFiles > 0) parts.push(`${plural(skippedFiles, "file")} skipped`);
    if (skippedEntries > 0) {
      parts.push(`${plural(skippedEntries, "entry", "entries")} without a picture skipped (--raw extracts all)`);
    }
    return parts.join("; ");
  }
}
