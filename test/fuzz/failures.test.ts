import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser } from "fast-xml-parser";
import { expect, it } from "vitest";
import { corpusFile } from "../support/project.js";
import { faultyBuild } from "./faulty-build.js";

const campaign = ["corpus/pkm/flag.pkm", "--seed", "1", "--runs", "1500", "--jobs", "1", "--out", "out"];

it("groups, minimizes, reports and replays a failure, and drops it once it is fixed", () => {
  const { folder, fuzz, fix } = faultyBuild('if (bytes[6] === 0) throw new RangeError("<no & width>");');
  const first = fuzz(...campaign, "--json");
  expect(first.status).toBe(1);
  const { failures, runs } = JSON.parse(first.stdout);
  expect(runs).toBe(1500);
  expect(failures).toMatchObject([{ oracle: "exception", format: "pkm", cause: "RangeError in readPkm" }]);
  const [{ file, original, count, history, replay }] = failures;
  expect(count).toBeGreaterThan(1);
  expect(history[0]).toBe("seed corpus/pkm/flag.pkm");
  expect(history.at(-1)).toMatch(/^(bytes|fields|packets)\.\w+: /);
  expect([...readFileSync(join(folder, file))]).toEqual([0, 0, 0, 0, 0, 0, 0]);

  const replayed = fuzz(...replay.split(" ").slice(1));
  expect([replayed.status, replayed.stdout]).toEqual([1, expect.stringContaining("RangeError: <no & width>")]);
  expect(fuzz("minimize", original, "-o", "small.pkm").stdout).toContain("7 bytes");
  expect(fuzz("minimize", original, "-o", "small.pkm").stderr).toContain("already exists");
  const { testsuite } = new XMLParser({ ignoreAttributes: false }).parse(
    readFileSync(join(folder, "out/report.xml")),
  ).testsuites;
  expect(testsuite.testcase.at(-1).failure["@_message"]).toContain("<no & width>");
  expect(readFileSync(join(folder, "out/report.md"), "utf8")).toContain("&lt;no &amp; width&gt;");

  const merged = fuzz("merge", "out", "-o", "all", "--json");
  expect(merged.status).toBe(1);
  expect(readFileSync(join(folder, JSON.parse(merged.stdout).failures[0].file))).toHaveLength(7);

  fix();
  expect(fuzz("replay", "out").status).toBe(0);
  const last = fuzz(...campaign);
  expect([last.status, last.stderr]).toEqual([0, expect.stringContaining("no longer fails")]);
});

it("survives an endless loop in the middle of a campaign, and saves its input", () => {
  const sound = faultyBuild(
    "if (bytes.length > 820 && context.options.fileName && !context.options.format) throw new Error();",
  );
  const options = [...campaign, "--without", "generation", "--max-pixels", "128K", "--json"];
  const [{ run, original }] = JSON.parse(sound.fuzz(...options, "--bail").stdout).failures;
  expect(run).toBeGreaterThan(0);
  const trigger = readFileSync(join(sound.folder, original));
  const { folder, fuzz } = faultyBuild(
    `if (Buffer.from(bytes).toString("hex") === "${trigger.toString("hex")}") for (;;);`,
  );
  const { failures, runs } = JSON.parse(fuzz(...options, "--timeout", "1").stdout);
  expect(runs).toBe(1500);
  expect(failures).toMatchObject([{ oracle: "hang", format: "pkm", cause: "stuck in decode", run }]);
  expect(readFileSync(join(folder, failures[0].file))).toEqual(trigger);
});

it("goes on when a queued file makes its reader throw while it is read for the mutators", () => {
  const { fuzz } = faultyBuild("if (context.options.packets && !context.options.format) throw new Error();");
  expect(JSON.parse(fuzz(...campaign, "--without", "generation", "--json").stdout).runs).toBe(1500);
});

it("tells a full heap, a huge array and a dead worker apart, and goes on after each", () => {
  const { folder, fuzz } = faultyBuild(`
    if (bytes[4] === 101) for (const kept = []; ; ) kept.push(new Array(1e6).fill(0.5));
    if (bytes[4] === 102) allocate(Uint8Array, 2 ** 30);
    if (bytes[4] === 103) process.exit(7);`);
  const files = [101, 102, 103, 104].map((marker) => {
    writeFileSync(join(folder, `${marker}.pkm`), corpusFile("pkm/flag.pkm").fill(marker, 4, 5));
    return `${marker}.pkm`;
  });
  const { failures } = JSON.parse(
    fuzz("replay", ...files, "--variant", "1", "--timeout", "60", "--max-pixels", "128K", "--json").stdout,
  );
  expect(failures.map(({ file, oracle, cause }) => [file, oracle, cause])).toEqual([
    ["101.pkm", "memory", "died in decode"],
    ["102.pkm", "memory", "allocation in readPkm"],
    ["103.pkm", "exception", "died in decode"],
  ]);
});
