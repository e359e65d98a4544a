import { type ChildProcess, fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { closeSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readSign, type Sign } from "./beacon.js";
import type { Reply, Request } from "./protocol.js";

const POLL_MILLISECONDS = 100;
/** A worker that gets little of the processor is waited for up to this many time limits. */
const PATIENCE = 20;
const KEPT_ERROR_OUTPUT = 8192;

export interface WorkerLimits {
  /** The instrumented build. */
  script: URL | string;
  /** Seconds for one input. */
  timeout: number;
  heapMegabytes: number;
}

/** The worker is gone, and this is where it was. */
export class WorkerDeath extends Error {
  constructor(
    readonly oracle: "hang" | "memory" | "exception",
    message: string,
    readonly sign: Sign,
  ) {
    super(message);
  }
}

/** The worker was ended on purpose. */
export class Stopped extends Error {}

/** A full collection drops the compiled code of all closures, so the heap starts large enough to need few. */
const heapFlags = ({ heapMegabytes }: WorkerLimits): string[] => [
  `--max-old-space-size=${heapMegabytes}`,
  `--initial-old-space-size=${Math.floor(heapMegabytes / 3)}`,
  "--max-semi-space-size=64",
  "--single-threaded-gc",
];

function openBeacon(): number {
  const path = join(tmpdir(), `kt-fuzz-${randomUUID()}`);
  const descriptor = openSync(path, "wx+");
  rmSync(path);
  return descriptor;
}

/** How long a process's main thread has run, where the system tells. */
function secondsRun(pid: number | undefined): number | undefined {
  try {
    return Number.parseInt(readFileSync(`/proc/${pid}/schedstat`, "latin1"), 10) / 1e9 || undefined;
  } catch {
    return undefined;
  }
}

/** One worker, watched from outside. It is a process, because a thread that exhausts its heap can end the whole program. */
export class WatchedProcess {
  private readonly beacon = openBeacon();
  private readonly child: ChildProcess;
  private errorOutput = "";
  private pending: { resolve(result: unknown): void; reject(error: Error): void } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private ending: Error | undefined;

  constructor(private readonly limits: WorkerLimits) {
    this.child = fork(limits.script, {
      execArgv: heapFlags(limits),
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc", this.beacon],
    });
    this.child.stderr?.on("data", (text: Buffer) => {
      if (this.errorOutput.length < KEPT_ERROR_OUTPUT) this.errorOutput += text;
    });
    this.child.on("message", (reply: Reply) => this.answer(reply));
    this.child.on("error", (error) => this.end(error));
    this.child.on("close", (code, signal) => this.ending || this.end(this.causeOfDeath(signal ?? `exit code ${code}`)));
  }

  /** One request at a time. Rejects with a WorkerDeath if the worker dies, or gives no sign within the time limit. */
  ask(request: Request): Promise<unknown> {
    if (this.ending) return Promise.reject(this.ending);
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject };
      // A failed send means that the worker has died, which `close` reports with its cause.
      this.child.send(request, () => {});
      if (request[0] !== "setUp") this.watch();
    });
  }

  end(reason: Error = new Stopped()): void {
    if (this.ending) return;
    this.ending = reason;
    clearInterval(this.timer);
    this.child.kill("SIGKILL");
    closeSync(this.beacon);
    this.pending?.reject(reason);
  }

  private answer(reply: Reply): void {
    clearInterval(this.timer);
    if ("error" in reply) this.pending?.reject(new Error(`the fuzzer's worker failed: ${reply.error}`));
    else this.pending?.resolve(reply.result);
  }

  /** Counts polls instead of reading the clock, so that a suspended machine or job is not taken for a hang. */
  private watch(): void {
    let [lastTick, silentPolls] = [-1, 0];
    let silentSince: number | undefined;
    this.timer = setInterval(() => {
      const sign = readSign(this.beacon);
      silentPolls = sign.tick === lastTick ? silentPolls + 1 : 0;
      lastTick = sign.tick;
      if (silentPolls === 1) silentSince = secondsRun(this.child.pid);
      const waited = (silentPolls * POLL_MILLISECONDS) / 1000;
      if (waited < this.limits.timeout) return;
      const worked = silentSince === undefined ? waited : (secondsRun(this.child.pid) ?? 0) - silentSince;
      if (worked < this.limits.timeout && waited < this.limits.timeout * PATIENCE) return;
      this.end(new WorkerDeath("hang", `no answer within ${this.limits.timeout} s`, sign));
    }, POLL_MILLISECONDS);
  }

  private causeOfDeath(ending: string): WorkerDeath {
    const sign = readSign(this.beacon);
    if (/out of memory|invalid (size|array length)/i.test(this.errorOutput) || ending === "SIGKILL") {
      return new WorkerDeath("memory", `out of memory (the heap is limited to ${this.limits.heapMegabytes} MB)`, sign);
    }
    const reason = /^\w*Error.*/m.exec(this.errorOutput)?.[0];
    return new WorkerDeath("exception", `the worker ended with ${ending}${reason ? `: ${reason}` : ""}`, sign);
  }
}
