// The inputs of a command that writes files: which they are, and that no output replaces one.
import { existsSync, type PathLike, realpathSync } from "node:fs";
import { resolve, sep } from "node:path";
import { systemPath } from "./file-name.js";
import { isFolder, type SkipListener, type WalkedFile, walk } from "./walk.js";

export interface InputFile extends WalkedFile {
  /** Found in a folder, not named by the user. */
  found: boolean;
}

const isInside = (path: string, folder: string): boolean => resolve(path).startsWith(resolve(folder) + sep);

/** An output folder inside an input folder holds the results of an earlier run, which are no input. */
export function listInputs(paths: readonly string[], outputs: readonly string[], onSkip: SkipListener): InputFile[] {
  return paths.flatMap((path) => {
    const inner = outputs.filter((output) => isInside(output, path));
    const files = [...walk([path], onSkip)].filter((file) => !inner.some((output) => isInside(file.path, output)));
    const found = isFolder(path);
    return files.map((file) => ({ ...file, found }));
  });
}

const realPathOf = (path: string): string | undefined =>
  existsSync(systemPath(path)) ? realpathSync.native(systemPath(path), "latin1") : undefined;

/** Inputs by real path, so that an output is not compared with each of many thousand. */
export class InputPaths {
  private readonly byRealPath: Map<string | undefined, string>;

  constructor(paths: readonly (string | undefined)[]) {
    this.byRealPath = new Map(paths.filter((path) => path !== undefined).map((path) => [realPathOf(path), path]));
    this.byRealPath.delete(undefined);
  }

  /** The input that an output would replace, if any, as `OutputOptions.inputs` takes it. */
  at(output: string): PathLike[] {
    const input = this.byRealPath.get(realPathOf(output));
    return input === undefined ? [] : [systemPath(input)];
  }
}
