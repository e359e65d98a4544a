import { UsageError } from "../../src/core/errors.js";
import { isCounted } from "../external/outcomes.js";
import type { Failure } from "../folder/state.js";
import type { WorkingFolder } from "../folder/working-folder.js";
import { fileNameOf, type Seed, shortHash } from "../input.js";
import { SEED_VARIANT } from "../seeds.js";
import { Stopped } from "../worker/watchdog.js";
import { Engine, type EngineSettings, type Finding, type Origin } from "./engine.js";
import { failureId, findFault, minimizeFault } from "./triage.js";

const SAVE_MILLISECONDS = 3000;

export interface CampaignSettings extends EngineSettings {
  shardCount: number;
  /** The campaign's total, earlier sittings included. */
  runs: number;
  /** For this sitting. */
  seconds: number;
  /** End with the round in which something fails. */
  bail: boolean;
}

/** An engine whose work is kept in a working folder, so that it can be taken up again. */
export class Campaign {
  readonly engine: Engine;
  private readonly started = performance.now();
  private earlierSeconds = 0;
  private lastSaved = this.started;
  private readonly seedNames = new Set<string>();
  private readonly fileNames: string[] = [];

  constructor(
    private readonly folder: WorkingFolder,
    private readonly settings: CampaignSettings,
    private readonly tell: (message: string) => void,
  ) {
    this.engine = new Engine(settings);
  }

  /** Ends early, with all saved, when `engine.close()` is called. */
  async run(seeds: readonly Seed[]): Promise<void> {
    const { engine, settings, folder } = this;
    let loaded = false;
    try {
      await engine.start();
      const findings = await this.load(seeds);
      loaded = true;
      await this.record(findings);
      const deadline = performance.now() + settings.seconds * 1000;
      const hasFailed = (): boolean => folder.state.failures.some((failure) => isCounted(failure, settings.read));
      const goOn = (): boolean => performance.now() < deadline && !(settings.bail && hasFailed());
      while (engine.entries.length > 0 && engine.runs < settings.runs && goOn()) {
        await this.record(await engine.round(settings.runs, goOn));
        if (performance.now() - this.lastSaved > SAVE_MILLISECONDS) this.save();
      }
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
    } finally {
      engine.close();
      if (loaded) this.save();
    }
  }

  private async load(seeds: readonly Seed[]): Promise<Finding[]> {
    const { engine, folder } = this;
    const findings: Finding[] = [];
    const indices = new Map<string, number | undefined>();
    const offer = async (input: Seed | Omit<Seed, "name">, name: string, origin: Origin): Promise<void> => {
      if (indices.has(name)) return;
      const index = engine.entries.length;
      const finding = await engine.offer(input, origin);
      if (finding) findings.push(finding);
      indices.set(name, engine.entries.length > index ? index : undefined);
    };
    for (const seed of seeds) {
      this.seedNames.add(fileNameOf(seed));
      await offer(seed, fileNameOf(seed), { description: `seed ${seed.name}`, variant: SEED_VARIANT });
    }
    if (engine.entries.length === 0 && findings.length === 0) {
      const wanted = this.settings.formats.join(" or ") || "any supported format";
      throw new UsageError(`none of the seed files is of ${wanted}`);
    }
    for (const { file, description, variant, parent } of folder.state.queue) {
      const input = folder.queued(file);
      if (input) await offer(input, file, { description, variant, parent: indices.get(parent ?? "") });
    }
    await this.dropFixedFailures();
    this.resumeOrBegin();
    return findings;
  }

  private resumeOrBegin(): void {
    const { engine, settings } = this;
    const { state, path } = this.folder;
    const { seed, layers, formats, read } = settings;
    const setup = shortHash(JSON.stringify([layers, formats, read, [...this.seedNames], engine.coverage.build]));
    const campaigns = [{ seed, shard: `${settings.shard}/${settings.shardCount}`, setup }];
    if (JSON.stringify(campaigns) === JSON.stringify(state.campaigns)) {
      [engine.runs, engine.tally, this.earlierSeconds] = [state.runs, state.tally, state.seconds];
      this.tell(
        state.runs < settings.runs
          ? `resuming ${path} after run ${state.runs}`
          : `${path} already has ${state.runs} runs; a higher --runs goes on`,
      );
      return;
    }
    if (state.campaigns.length > 0)
      this.tell(`the seed, files, options or build differ from those of ${path}: counting starts anew, with its queue`);
    Object.assign(state, { campaigns, layers, formats, read });
    state.coverage.reached = [];
  }

  private async dropFixedFailures(): Promise<void> {
    const { folder } = this;
    const remaining: Failure[] = [];
    for (const failure of folder.state.failures) {
      const input = folder.failureInput(failure, "input");
      const fault = input && (await findFault(this.engine.judge, input, [failure.variant]))?.fault;
      // A crash that has become an outcome which --fail-on tolerates is fixed.
      if (fault && (fault.oracle === failure.oracle || isCounted(fault, this.settings.read))) remaining.push(failure);
      else if (input) this.tell(`${folder.failurePath(failure, "input")} no longer fails`);
    }
    folder.state.failures = remaining;
  }

  private historyOf(origin: Origin): string[] {
    const parent = this.engine.entries[origin.parent ?? -1];
    return [...(parent ? this.historyOf(parent.origin) : []), origin.description];
  }

  /** A new failure is saved at once and minimized afterwards, so a kill in between loses nothing. */
  private async record(findings: readonly Finding[]): Promise<void> {
    const { folder } = this;
    for (const { fault, format, bytes, extension, origin, run } of findings) {
      const id = failureId(fault, format);
      const known = folder.state.failures.find((failure) => failure.id === id);
      if (known && run > 0) known.count++;
      if (known) continue;
      const history = this.historyOf(origin);
      const failure = {
        id,
        ...fault,
        format,
        extension,
        variant: origin.variant,
        run,
        count: 1,
        history,
        size: bytes.length,
      };
      folder.state.failures.push(failure);
      folder.writeFailure(failure, "input", bytes);
    }
    for (const failure of folder.state.failures.filter(({ minimizedSize }) => minimizedSize === undefined)) {
      this.save();
      const { bytes, fault } = await minimizeFault(this.engine.judge, folder.failureInput(failure, "input")!, failure);
      Object.assign(failure, {
        message: fault.message,
        byte: fault.byte,
        pixel: fault.pixel,
        minimizedSize: bytes.length,
      });
      folder.writeFailure(failure, "minimized", bytes);
      for (const kind of ["input", "minimized"] as const) await this.explain(failure, kind);
    }
  }

  private async explain(failure: Failure, kind: "input" | "minimized"): Promise<void> {
    const files = await this.engine.judge.attachments(this.folder.failureInput(failure, kind)!);
    for (const [name, data] of Object.entries(files)) if (data) this.folder.attach(failure, `${kind}.${name}`, data);
  }

  private save(): void {
    const { engine, folder, fileNames } = this;
    const { state } = folder;
    const listed = new Set(state.queue.map(({ file }) => file));
    for (const { origin, ...input } of engine.entries.slice(fileNames.length)) {
      const file = fileNameOf(input);
      fileNames.push(file);
      if (listed.has(file)) continue;
      listed.add(folder.enqueue(input));
      state.queue.push({
        file,
        description: origin.description,
        variant: origin.variant,
        parent: fileNames[origin.parent ?? -1],
      });
    }
    const { coverage } = engine;
    state.coverage = { ...coverage, reached: [...new Set([...coverage.reached, ...state.coverage.reached])] };
    this.lastSaved = performance.now();
    Object.assign(state, {
      runs: engine.runs,
      tally: engine.tally,
      seconds: this.earlierSeconds + (this.lastSaved - this.started) / 1000,
    });
    for (const failure of state.failures) folder.writeFailure(failure);
    folder.save();
  }
}
