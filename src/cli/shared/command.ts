import { Command, CommanderError } from "commander";
import { UsageError } from "../../core/errors.js";
import { printable } from "../../core/printable.js";
import { VERSION } from "../../core/version.js";
import { exactArguments } from "../../system/file-name.js";
import { isSystemError, reasonOf } from "../../system/system-error.js";
import { Exit, raiseExitCode } from "./exit-code.js";

/** A command line, and what it does. */
export type Example = readonly [command: string, purpose: string];

export function examplesText(examples: readonly Example[]): string {
  return `\nExamples:\n${examples.map(([command, purpose]) => `  ${command}\n      ${purpose}`).join("\n")}`;
}

export function createCommand(name: string, description: string, examples: readonly Example[]): Command {
  return new Command(name)
    .description(description)
    .version(VERSION)
    .addHelpText("after", examplesText(examples))
    .showHelpAfterError(`Run ${name} --help for the options and examples.`)
    .configureOutput({ outputError: (text, write) => write(`${name}: ${text.replace(/^error: /, "")}`) })
    .exitOverride();
}

function reportFailure(name: string, error: unknown): void {
  if (error instanceof CommanderError) {
    raiseExitCode(error.exitCode === 0 ? Exit.ok : Exit.usage);
  } else if (error instanceof UsageError || isSystemError(error)) {
    const message = isSystemError(error) ? `${error.path ?? error.syscall}: ${reasonOf(error)}` : error.message;
    process.stderr.write(`${name}: ${printable(message)}\n`);
    raiseExitCode(Exit.usage);
  } else {
    const detail = process.env.KT_DEBUG && error instanceof Error ? error.stack : printable(String(error));
    process.stderr.write(
      `${name}: this is a bug in kt-forensics ${VERSION}, not a fault of your input: ${detail}\n` +
        "Please report it with the input; KT_DEBUG=1 shows where it happened.\n",
    );
    raiseExitCode(Exit.bug);
  }
}

/** Runs a command's action, and turns whatever goes wrong into a message and an exit code. */
export async function runCommand(command: Command): Promise<void> {
  const fail = (error: unknown): void => {
    if (!isSystemError(error) || error.code !== "EPIPE") reportFailure(command.name(), error);
  };
  const abort = (error: unknown): never => {
    fail(error);
    process.exit();
  };
  process.on("uncaughtException", abort);
  await command.parseAsync(exactArguments()).catch(fail);
}
