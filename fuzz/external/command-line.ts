import { parseArgsStringToArgv } from "string-argv";
import { UsageError } from "../../src/core/errors.js";

const QUOTED = /"[^"]*"|'[^']*'/g;
const SHELL_OPERATOR = /(?<=^|\s)(\|\|?|&&?|;|\d?[<>]\S*)(?=\s|$)/;
const PLACEHOLDER = /\{(in|out)\}/g;

/** The text of `--exec`, split once. Paths are put in afterwards, so none is ever split or seen by a shell. */
export class CommandLine {
  readonly program: string;
  private readonly words: string[];

  constructor(text: string) {
    const unquoted = text.replace(QUOTED, "_");
    if (/["']/.test(unquoted)) throw new UsageError(`--exec: a quote is not closed in ${text}`);
    const operator = SHELL_OPERATOR.exec(unquoted)?.[0];
    if (operator)
      throw new UsageError(
        `--exec runs no shell, so ${operator} has no effect; put the command in a script (without {in}, the file is its standard input)`,
      );
    [this.program = "", ...this.words] = parseArgsStringToArgv(text);
    if (this.program === "") throw new UsageError("--exec needs a command, such as 'decoder {in} {out}'");
    if (this.program.search(PLACEHOLDER) >= 0) throw new UsageError("--exec must start with the decoder's own name");
  }

  has(placeholder: "in" | "out"): boolean {
    return this.words.some((word) => word.includes(`{${placeholder}}`));
  }

  argumentsFor(paths: { in: string; out: string }): string[] {
    return this.words.map((word) => word.replace(PLACEHOLDER, (_, name: "in" | "out") => paths[name]));
  }
}
