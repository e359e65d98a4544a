import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { root, run, scratchFolder } from "../support/project.js";

const fuzz = (...args) => run("kt-fuzz", args);
const report = (...args) => JSON.parse(fuzz(...args, "--json").stdout);
const withoutTime = ({ seconds: _, ...rest }) => rest;
const stateOf = (out) => JSON.parse(readFileSync(join(out, "kt-fuzz-state.json"), "utf8"));
const small = ["corpus/pkm/flag.pkm", "corpus/pkm/column.pkm", "--max-pixels", "128K"];

it("gives the same report and queue for the same seed, runs and jobs", () => {
  const [one, two] = [scratchFolder(), scratchFolder()];
  const options = [...small, "--seed", "7", "--jobs", "2"];
  const first = report(...options, "--runs", "400", "--out", one);
  expect(first).toMatchObject({ schemaVersion: 1, seed: 7, runs: 400, failures: [] });
  expect(first.outcomes.reduce((sum, row) => sum + row.runs, 0)).toBe(400);
  expect(first.queueSize).toBeGreaterThan(20);
  expect(first.coverage.parts.find(({ part }) => part === "pkm").reached).toBeGreaterThan(80);
  expect(withoutTime(report(...options, "--runs", "400", "--out", two))).toEqual(withoutTime(first));
  expect(readdirSync(join(two, "queue"))).toEqual(readdirSync(join(one, "queue")));
});

it("fuzzes the bundled corpus by format, with layers switched off", () => {
  const { outcomes, layers, queueSize } = report(
    ..."--format png,pms16 --without fields,feedback --runs 300 -o".split(" "),
    scratchFolder(),
  );
  expect(new Set(outcomes.map(({ format }) => format))).toEqual(new Set(["png", "pms16"]));
  expect(new Set(outcomes.map(({ mutator }) => mutator.split(".")[0]))).toEqual(new Set(layers));
  expect(layers).toEqual(["bytes", "packets", "generation"]);
  expect(queueSize).toBeLessThan(60);
});

it.each(["SIGINT", "SIGKILL"])("resumes after %s, and keeps a second campaign out until then", async (signal) => {
  const out = scratchFolder();
  const options = [...small, "--jobs", "1", "--out", out];
  const child = spawn(process.execPath, ["dist/kt-fuzz.js", ...options, "--time", "2m"], {
    cwd: root,
    stdio: "ignore",
  });
  await vi.waitFor(() => expect(stateOf(out).runs).toBeGreaterThan(0), { timeout: 90_000, interval: 100 });
  const second = fuzz(...options);
  child.kill(signal);
  await once(child, "exit");
  expect(second.stderr).toContain("is in use by process");
  expect(existsSync(join(out, "report.md"))).toBe(signal === "SIGINT");
  const { runs, campaigns } = stateOf(out);
  const resumed = fuzz(...options, "--runs", String(runs + 10), "--json");
  expect(resumed.stderr).toContain(`after run ${runs}`);
  expect(JSON.parse(resumed.stdout)).toMatchObject({ runs: runs + 10, seed: campaigns[0].seed });
});

it("merges shards once each, and distills their queue to fewer files", () => {
  const folder = scratchFolder();
  const [one, two, all, few] = ["one", "two", "all", "few"].map((name) => join(folder, name));
  const shards = [one, two].map((out, index) =>
    report(...small, "--seed", "1", "--runs", "200", "--shard", `${index + 1}/2`, "-o", out),
  );
  expect(shards[0].outcomes).not.toEqual(shards[1].outcomes);
  const merged = report("merge", one, two, "-o", all);
  expect(merged.runs).toBe(400);
  expect(merged.coverage.reached).toBeGreaterThan(Math.max(...shards.map(({ coverage }) => coverage.reached)));
  expect(readdirSync(join(all, "queue"))).toHaveLength(merged.queueSize);
  expect(fuzz("merge", one, "-o", all).stderr).toContain("both hold shard 1/2 of seed 1");

  const distilled = report("distill", all, "-o", few);
  expect(readdirSync(few)).toHaveLength(distilled.files.length);
  expect(distilled.files.length).toBeLessThan(merged.queueSize / 2);
  expect(distilled.branches).toBeGreaterThan(merged.coverage.reached * 0.95);
  expect(fuzz("distill", all, "-o", few).stderr).toContain("already exists");
});

it("distilling loses no branch and no finding code", () => {
  const [fewer, again] = [scratchFolder(), scratchFolder()];
  const first = report("distill", "corpus/pkm", "-o", fewer);
  const second = report("distill", fewer, "-o", again);
  expect(first.files.length).toBeLessThan(first.inputs);
  expect([second.branches, second.codes, second.files.length]).toEqual([
    first.branches,
    first.codes,
    first.files.length,
  ]);
});

it("mutates the fields of a format that only a user's spec describes", () => {
  const { outcomes, failures } = report(
    "corpus/pkm/flag.pkm",
    "--ksy",
    "ksy/grafx2_pkm.ksy",
    "-s",
    "1",
    "-n",
    "300",
    "-o",
    scratchFolder(),
  );
  const row = outcomes.find(({ mutator }) => mutator === "fields.value");
  expect(failures).toEqual([]);
  expect(row.format).toBe("grafx2_pkm");
  expect(Math.min(row.rejected, row.samePicture)).toBeGreaterThan(0);
});

describe("refuses", () => {
  it("a folder that is not its own, and leaves it as it was", () => {
    const out = scratchFolder();
    writeFileSync(join(out, "report.md"), "mine");
    const { status, stderr } = fuzz(...small, "--out", out);
    expect([status, stderr]).toEqual([2, expect.stringContaining("holds files that are not from kt-fuzz")]);
    expect(readdirSync(out)).toEqual(["report.md"]);
  });

  it.each([
    ['{"version":2}', "needs a newer kt-fuzz"],
    ['{"version":1,', "is damaged"],
  ])("the state %s", (text, message) => {
    const out = scratchFolder();
    writeFileSync(join(out, "kt-fuzz-state.json"), text);
    const { status, stderr } = fuzz(...small, "--out", out);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(readFileSync(join(out, "kt-fuzz-state.json"), "utf8")).toBe(text);
  });

  it.each([
    ["missing.pkm", "no such file"],
    ["LICENSE --max-pixels 1K", "none of the seed files"],
    ["--format gif", "Expected pkm"],
    ["--time soon", "Expected a time"],
    ["--without bytes,fields,packets,generation", "leaves no layer"],
    ["--ksy ksy/grafx2_pkm.ksy", "needs sample files"],
  ])("%s", (args, message) => {
    const { status, stderr } = fuzz(...args.split(" "), "--out", scratchFolder());
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
