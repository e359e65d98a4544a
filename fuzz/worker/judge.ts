import { formats } from "../../src/formats/registry.js";
import type { BranchMap } from "../coverage/counters.js";
import type { Lane } from "../engine/lane.js";
import type { Input } from "../input.js";
import type { Effort } from "../minimize.js";
import type { Fault } from "../oracles/oracle.js";
import type { Judgement, ReadSettings, Service } from "./protocol.js";
import { Stopped, WatchedProcess, WorkerDeath, type WorkerLimits } from "./watchdog.js";

export interface JudgeSettings extends WorkerLimits {
  read: ReadSettings;
  /** Makes a worker of another kind, such as one that tests someone else's decoder. */
  newLane?(settings: JudgeSettings): Lane;
}

function judgementOf({ oracle, message, sign }: WorkerDeath, { bytes, extension }: Input): Judgement {
  const format = formats.find(({ extensions }) => extensions.includes(extension))?.id ?? null;
  const fault = {
    oracle,
    cause: `${oracle === "hang" ? "stuck" : "died"} in ${sign.stage}`,
    message: `${message}, in ${sign.stage}`,
  };
  const outcome = { format, verdict: "refused" as const, codes: [], errorCount: 0, cost: bytes.length, fault };
  return { outcome, features: [] };
}

/** A worker that is started when it is needed, and again after it has died. */
export class Judge {
  /** How many workers have been started. What the last one was told is lost when this changes. */
  starts = 0;
  /** For minimizing, where the usual effort would take too long. */
  readonly effort?: Effort;
  private process: WatchedProcess | undefined;
  private branches: BranchMap | undefined;
  private closed = false;

  constructor(private readonly settings: JudgeSettings) {}

  async start(): Promise<BranchMap> {
    if (this.closed) throw new Stopped();
    if (!this.process) {
      this.process = new WatchedProcess(this.settings);
      this.starts++;
      this.branches = (await this.process.ask(["setUp", this.settings.read])) as BranchMap;
    }
    return this.branches!;
  }

  async call<Method extends keyof Service>(
    method: Method,
    ...parameters: Parameters<Service[Method]>
  ): Promise<Awaited<ReturnType<Service[Method]>>> {
    await this.start();
    try {
      return (await this.process!.ask([method, ...parameters])) as Awaited<ReturnType<Service[Method]>>;
    } catch (error) {
      if (error instanceof WorkerDeath) this.process = undefined;
      throw error;
    }
  }

  /** Tries one input. A hang or a dead worker is a fault like any other. */
  async judge({ bytes, extension }: Input, variant: number): Promise<Judgement> {
    await this.start();
    try {
      return await this.call("judge", { bytes, extension }, variant);
    } catch (error) {
      if (error instanceof WorkerDeath) return judgementOf(error, { bytes, extension });
      throw error;
    }
  }

  /** The fault that an input shows. The minimizer cares only for one like the given, so others may go unseen. */
  async faultLike({ variant }: Fault & { variant: number }, input: Input): Promise<Fault | undefined> {
    return (await this.judge(input, variant)).outcome.fault;
  }

  /** Files that explain how an input fails, by name. */
  async attachments(_input: Input): Promise<Record<string, Uint8Array | string | undefined>> {
    return {};
  }

  /** Whatever is being asked, or is asked later, rejects with `Stopped`. */
  close(): void {
    this.closed = true;
    this.process?.end();
  }
}
