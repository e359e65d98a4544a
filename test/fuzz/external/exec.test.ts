import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { colorName } from "../../../src/core/color.js";
import { toColors } from "../../../src/core/rgba.js";
import { importPng } from "../../../src/formats/png-image/index.js";
import { decode } from "../../../src/index.js";
import { corpusPath, root, scratchFolder } from "../../support/project.js";
import { compile, fuzz, isAlive, lacksCompiler, sharedFolder } from "./support.js";

const folder = sharedFolder();
const SEEDS = ["pkm/flag.pkm", "pkm/marker-pixels.pkm"].map(corpusPath);
const campaign = (exec, out, more, env, seeds = SEEDS) =>
  fuzz([...seeds, "--exec", exec, "--seed", "1", "--jobs", "1", "--out", out, "--json", ...more], {
    TMPDIR: folder,
    ...env,
  });
const codesOf = (path) => decode(readFileSync(path)).findings.map(({ code }) => code);

describe("a decoder in C", { timeout: 300_000 }, () => {
  beforeEach(({ skip }) => skip(lacksCompiler, "gcc is not installed"));
  const pkm2png = lacksCompiler ? "" : compile(folder, "pkm2png");

  it("is cleared when it is correct, and is given only the formats that it reads", () => {
    const seeds = [...SEEDS, corpusPath("ald")];
    const { status, stderr, json } = campaign(`${pkm2png} {in} {out}`, join(folder, "ok"), ["-n", "100"], {}, seeds);
    expect(stderr).toContain("the command reads pkm; left out: ald");
    expect(json).toMatchObject({ schemaVersion: 1, seed: 1, runs: 100, seconds: expect.any(Number), failures: [] });
    const counts = (verdict) => json.answers.find((row) => row.verdict === verdict).counts;
    expect(counts("valid").accepted).toBeGreaterThan(10);
    expect(counts("damaged").rejected).toBeGreaterThan(10);
    expect(status).toBe(0);
  });

  it.each([
    ["crash", "", /^ended by SIGSEGV/, "pkm.header.zero-size"],
    [
      "sanitizer",
      "{in}",
      /heap-buffer-overflow at pkm2png.c:\d+, in put_run, from unpack, from main$/,
      "pkm.stream.overrun",
    ],
    ["hang", "{in}", /^no end within 0.4 s/, "pkm.stream.truncated"],
    ["accepts", "{in}", /^exit code 0 for a file with pkm.stream.truncated/, "pkm.stream.truncated"],
    ["rejects", "{in}", /gives exit code 1: pkm2png: bytes after the picture at byte/, "pkm.trailing-data"],
  ])("is caught by the outcome %s, minimized and replayed", (oracle, words, message, code) => {
    const exec = `${oracle === "sanitizer" ? compile(folder, "pkm2png", "-fsanitize=address") : pkm2png} ${words}`;
    const [out, env] = [join(folder, oracle), { FAULT: oracle }];
    const limit = oracle === "hang" ? ["--timeout", "0.4"] : [];
    const { status, json } = campaign(exec, out, ["-n", "5000", "--bail", ...limit], env);
    expect(json.failures).toMatchObject([{ oracle, format: "pkm", message: expect.stringMatching(message) }]);
    expect(status).toBe(1);
    const [{ file, original, run }] = json.failures;
    expect(run).toBeGreaterThan(0);
    expect(codesOf(file)).toContain(code);
    expect(readFileSync(file)).not.toEqual(readFileSync(original));
    expect(statSync(file).size).toBeLessThanOrEqual(statSync(original).size);
    const replayed = fuzz(["replay", out, "--exec", exec, "--json", ...limit], env);
    expect([replayed.status, replayed.json.failures]).toMatchObject([1, [{ oracle, file }]]);
  });

  it("is caught with wrong pixels, which a picture shows; the fix passes the replay", () => {
    const [exec, out, env] = [`${pkm2png} {in} {out}`, join(folder, "pixels"), { FAULT: "pixels" }];
    const [failure] = campaign(exec, out, ["-n", "20"], env).json.failures;
    expect(failure).toMatchObject({ oracle: "pixels", cause: "colours differ" });
    const { width, height } = decode(readFileSync(failure.file)).images[0];
    const { image } = importPng(readFileSync(failure.attachments[1]));
    expect([image.width, image.height]).toEqual([3 * width + 2, height]);
    const panels = [0, 1, 2].map((panel) => failure.pixel.y * image.width + panel * (width + 1) + failure.pixel.x);
    const { expected, found } = failure.pixel;
    expect(panels.map((at) => colorName(toColors(image)[at]))).toEqual([expected, found, "#FF0000"]);
    expect(fuzz(["replay", failure.file, "--exec", exec], env).status).toBe(1);
    expect(fuzz(["replay", failure.file, "--exec", exec]).status).toBe(0);

    const merged = fuzz(["merge", out, "--out", join(folder, "merged"), "--json"]).json;
    expect(merged.failures[0].attachments.map((path) => existsSync(path))).toEqual([true, true]);
  });

  it("goes on, and passes, with an outcome that --fail-on leaves out", () => {
    const more = ["-n", "30", "--bail", "--fail-on", "crash,hang"];
    const { status, json } = campaign(`${pkm2png} {in} {out}`, join(folder, "rounding"), more, { FAULT: "rounding" });
    expect(json).toMatchObject({ runs: 30, failures: [], tolerated: [{ cause: "colours differ slightly" }] });
    expect(status).toBe(0);
  });

  it("has a file of the user's minimized", () => {
    const [large, small] = [corpusPath("pkm/findings/cut-in-run.pkm"), join(folder, "small.pkm")];
    const { json } = fuzz(["minimize", large, "-o", small, "--exec", pkm2png, "--json"], { FAULT: "accepts" });
    expect(json).toMatchObject({ oracle: "accepts", minimizedSize: 780, replay: expect.stringContaining("--exec") });
  });

  it("is fuzzed by the fields of the user's own spec", () => {
    const more = ["--ksy", "examples/wav.ksy", "-n", "5000", "--bail", "--fail-on", "crash,sanitizer"];
    const exec = `${compile(folder, "wavinfo", "-fsanitize=undefined")} {in}`;
    const env = { KT_CACHE_DIR: folder };
    const { json } = campaign(exec, join(folder, "wav"), more, env, ["examples/beep.wav"]);
    expect(json.failures).toMatchObject([{ oracle: "sanitizer", format: "wav" }]);
    expect(readFileSync(json.failures[0].attachments[0], "utf8")).toMatch(/#0 .* in main .*wavinfo.c/);
    expect(json.failures[0].cause).toBe("UndefinedBehaviorSanitizer: division by zero in main");
  });
});

describe("the command", { timeout: 120_000 }, () => {
  it.each([
    ["no-such-decoder {in}", "cannot run no-such-decoder: it is not on PATH"],
    ["sh -c 'echo no licence >&2; exit 4'", /cannot even read a healthy sample of pkm .*exit code 4: no licence/],
  ])("is checked first: %s", (exec, message) => {
    const out = join(scratchFolder(), "out");
    const { status, stderr } = campaign(exec, out, []);
    expect(stderr).toMatch(message);
    expect([status, existsSync(out)]).toEqual([2, false]);
  });

  it("is never run from a working folder", () => {
    const [out, log] = ["out", "log"].map((name) => join(scratchFolder(), name));
    expect(campaign(`sh -c 'echo >> ${log}'`, out, ["-n", "0"]).status).toBe(0);
    const starts = statSync(log).size;
    for (const args of [
      ["replay", out],
      [...SEEDS, "--out", out],
    ]) {
      expect(fuzz(args)).toMatchObject({ status: 2, stderr: expect.stringContaining("only if you give it again") });
    }
    expect(statSync(log).size).toBe(starts);
  });

  it("passes again, in the same folder, once its crash has become a tolerated outcome", () => {
    const [out, seeds] = [join(scratchFolder(), "out"), [SEEDS[0], corpusPath("pkm/findings/zero-width.pkm")]];
    const night = (exec) => campaign(exec, out, ["-n", "0", "--fail-on", "crash"], {}, seeds);
    expect(night(`sh -c 'cmp -s - ${SEEDS[0]} || kill -SEGV $$'`).json.failures).toMatchObject([{ oracle: "crash" }]);
    expect(night("true")).toMatchObject({ status: 0, json: { failures: [], tolerated: [{ oracle: "accepts" }] } });
  });

  it("is ended with its children on Ctrl-C, and leaves no files", async () => {
    const scratch = scratchFolder();
    const [pidFile, temporary] = [join(scratch, "pid"), join(scratch, "tmp")];
    mkdirSync(temporary);
    const exec = `sh -c 'sleep 100 & echo $! > ${pidFile}; wait'`;
    const args = [
      join(root, "dist/kt-fuzz.js"),
      SEEDS[0],
      "--exec",
      exec,
      "--timeout",
      "100",
      "-o",
      join(scratch, "o"),
    ];
    const child = spawn(process.execPath, args, { env: { ...process.env, TMPDIR: temporary } });
    await vi.waitFor(() => expect(readFileSync(pidFile, "utf8")).toMatch(/\d\n/), 60_000);
    child.kill("SIGINT");
    await once(child, "exit");
    await vi.waitFor(() => expect(isAlive(readFileSync(pidFile, "utf8"))).toBe(false), 10_000);
    expect(readdirSync(temporary)).toEqual([]);
  });
});
