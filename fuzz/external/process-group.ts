import { type ChildProcess, spawn } from "node:child_process";
import { Capture } from "./capture.js";

const POLL_MILLISECONDS = 50;
/** A child that has left the group can keep the pipes open for ever. */
const PIPE_GRACE_MILLISECONDS = 500;

export interface Ending {
  exitCode: number | null;
  signal: NodeJS.Signals | null;
  timedOut: boolean;
  stdout: string;
  stderr: string;
}

export interface GroupOptions {
  /** An open file. */
  stdin: number | "ignore";
  env: NodeJS.ProcessEnv;
  seconds: number;
}

/** A program and all that it starts. Nothing in the group outlives the program itself. */
export class ProcessGroup {
  /** Rejects if the program cannot be started. */
  readonly ending: Promise<Ending>;
  private readonly child: ChildProcess;
  private isGone = false;

  constructor(program: string, words: readonly string[], { stdin, env, seconds }: GroupOptions) {
    const detached = process.platform !== "win32";
    this.child = spawn(program, words, { detached, env, stdio: [stdin, "pipe", "pipe"] });
    this.ending = new Promise((resolve, reject) => this.watch(seconds, resolve, reject));
  }

  kill(): void {
    if (this.isGone || this.child.pid === undefined) return;
    try {
      process.kill(-this.child.pid, "SIGKILL");
    } catch {
      // The group is empty already, or this system has no groups.
      this.child.kill("SIGKILL");
    }
  }

  private watch(seconds: number, resolve: (ending: Ending) => void, reject: (error: Error) => void): void {
    const { child } = this;
    const [stdout, stderr] = [new Capture(), new Capture()];
    let [polls, timedOut] = [0, false];
    // Polls are counted instead of the clock being read, so that a suspended job is not taken for a hang.
    let timer = setInterval(() => {
      timedOut = ++polls * POLL_MILLISECONDS >= seconds * 1000;
      if (timedOut) this.kill();
    }, POLL_MILLISECONDS);
    child.stdout?.on("data", (chunk: Buffer) => stdout.add(chunk));
    child.stderr?.on("data", (chunk: Buffer) => stderr.add(chunk));
    child.on("error", (error) => {
      clearInterval(timer);
      reject(error);
    });
    child.on("exit", () => {
      this.kill();
      this.isGone = true;
      clearInterval(timer);
      timer = setTimeout(() => [child.stdout, child.stderr].map((pipe) => pipe?.destroy()), PIPE_GRACE_MILLISECONDS);
    });
    child.on("close", (exitCode, signal) => {
      clearTimeout(timer);
      resolve({ exitCode, signal, timedOut: timedOut && exitCode === null, stdout: `${stdout}`, stderr: `${stderr}` });
    });
  }
}
