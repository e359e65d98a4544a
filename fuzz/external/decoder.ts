import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UsageError } from "../../src/core/errors.js";
import { isPng } from "../../src/formats/png-image/index.js";
import { isSystemError, reasonOf } from "../../src/system/system-error.js";
import type { Input } from "../input.js";
import { Stopped } from "../worker/watchdog.js";
import { CommandLine } from "./command-line.js";
import { type Ending, ProcessGroup } from "./process-group.js";
import { firstStack, sanitizerEnvironment } from "./sanitizer.js";

const LARGEST_PNG = 256 * 2 ** 20;

export interface Answer extends Ending {
  /** What it wrote to `{out}`, if that is a PNG. */
  png?: Uint8Array;
}

const openDecoders = new Set<Decoder>();

function closeAll(): void {
  for (const decoder of openDecoders) decoder.close();
}

// A decoder has a session of its own, so it would not notice that our terminal or we are gone.
process.on("exit", closeAll);
for (const signal of ["SIGHUP", "SIGQUIT"]) {
  process.once(signal, () => {
    closeAll();
    process.kill(process.pid, signal);
  });
}

function whyNotStarted(program: string, error: NodeJS.ErrnoException): string {
  if (error.code === "EACCES") return "it is not an executable file";
  if (error.code !== "ENOENT") return reasonOf(error);
  if (!program.includes("/")) return `it is not on PATH${existsSync(program) ? `; write ./${program}` : ""}`;
  return existsSync(program) ? "the interpreter that it names is missing" : "there is no such file";
}

function pngAt(path: string): Uint8Array | undefined {
  const file = statSync(path, { throwIfNoEntry: false });
  const bytes = file?.isFile() && file.size <= LARGEST_PNG ? readFileSync(path) : undefined;
  return bytes && isPng(bytes) ? bytes : undefined;
}

/** Someone else's decoder, run on one file at a time in a temporary folder of its own. */
export class Decoder {
  readonly command: CommandLine;
  private readonly quickEnvironment = sanitizerEnvironment(process.env, false);
  private readonly namedStacks = new Map<string, string>();
  private folder: string | undefined;
  private running: ProcessGroup | undefined;
  private closed = false;

  constructor(
    text: string,
    readonly seconds: number,
  ) {
    this.command = new CommandLine(text);
  }

  /** Naming a sanitizer's frames takes longer than the run itself, so it is done once for each stack. */
  async run(input: Input): Promise<Answer> {
    const answer = await this.runOnce(input, { symbols: false });
    const stack = firstStack(answer.stderr);
    if (!stack) return answer;
    const key = stack.replace(/ 0x[\da-f]+/g, "");
    const named =
      this.namedStacks.get(key) ?? firstStack((await this.runOnce(input, { symbols: true })).stderr) ?? stack;
    this.namedStacks.set(key, named);
    return { ...answer, stderr: answer.stderr.replace(stack, () => named) };
  }

  async runOnce({ bytes, extension }: Input, { symbols }: { symbols: boolean }): Promise<Answer> {
    if (this.closed) throw new Stopped();
    this.folder ??= mkdtempSync(join(tmpdir(), "kt-fuzz-"));
    openDecoders.add(this);
    const paths = { in: join(this.folder, `input${extension}`), out: join(this.folder, "output.png") };
    for (const path of [paths.in, paths.out]) rmSync(path, { force: true, recursive: true });
    writeFileSync(paths.in, bytes);
    const ending = await this.execute(paths, symbols ? sanitizerEnvironment(process.env, true) : this.quickEnvironment);
    if (this.closed) throw new Stopped();
    // The folder's name differs from run to run, and would make one message look like many.
    const [stdout = "", stderr = ""] = [ending.stdout, ending.stderr].map((text) =>
      text.replaceAll(paths.in, "{in}").replaceAll(paths.out, "{out}"),
    );
    return { ...ending, stdout, stderr, png: ending.exitCode === 0 ? pngAt(paths.out) : undefined };
  }

  /** The current run, and any later one, rejects with `Stopped`. */
  close(): void {
    this.closed = true;
    this.running?.kill();
    openDecoders.delete(this);
    if (this.folder) rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private async execute(paths: { in: string; out: string }, env: NodeJS.ProcessEnv): Promise<Ending> {
    const { command, seconds } = this;
    // A file rather than a pipe, so that the decoder may seek, or stop reading early.
    const stdin = command.has("in") ? "ignore" : openSync(paths.in, "r");
    try {
      this.running = new ProcessGroup(command.program, command.argumentsFor(paths), { stdin, env, seconds });
      return await this.running.ending;
    } catch (error) {
      if (!isSystemError(error)) throw error;
      throw new UsageError(`--exec: cannot run ${command.program}: ${whyNotStarted(command.program, error)}`);
    } finally {
      if (stdin !== "ignore") closeSync(stdin);
    }
  }
}
