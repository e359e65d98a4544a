import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { XMLValidator } from "fast-xml-parser";
import { describe, expect, it } from "vitest";
import { Spool } from "../../../src/system/spool.js";
import { root } from "../../support/project.js";
import { documentFaults } from "../../support/schemas.js";
import { CUT, reportFlags, SOUND, WARNED, workspace } from "./support.js";

const manyFiles = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [
      `${["a", "a-b", "a/c"][at % 3]}/${at}`,
      [SOUND, CUT, WARNED, SOUND][at % 4],
    ]),
  );

it("gives the same report with threads as without", () => {
  const { validate } = workspace(manyFiles(1500));
  const alone = validate(["in", "--json", "--jobs", "1"]).stdout;
  expect(JSON.parse(alone).summary).toMatchObject({ files: 1500, damaged: 375, withWarnings: 375 });
  expect(validate(["in", "--json", "--jobs", "3"]).stdout).toBe(alone);
});

it("spools more text than it keeps in memory, whole characters and all", () => {
  const spool = new Spool();
  const piece = "灯台 🕯".repeat(1001);
  for (let count = 0; count < 200; count++) spool.add(piece);
  let text = "";
  spool.drain((part) => {
    text += part;
  });
  expect(text === piece.repeat(200)).toBe(true);
});

describe("a run that is stopped", () => {
  /** The list of files stays open, so the run cannot end by itself. */
  async function start(cwd, args) {
    const child = spawn(process.execPath, [join(root, "dist/kt-validate.js"), "--files-from", "-", ...args], { cwd });
    const output = [];
    child.stdout.on("data", (chunk) => output.push(chunk));
    child.stdin.write("in\n");
    await once(child.stdout, "data");
    return { child, output };
  }

  it("leaves well-formed reports that say so", async () => {
    const { cwd, read, validate } = workspace(manyFiles(20));
    const { child, output } = await start(cwd, ["--json", ...reportFlags("r.jsonl", "r.xml", "r.sarif", "r.html")]);
    child.kill("SIGINT");
    expect((await once(child, "close"))[0]).toBe(130);
    const document = JSON.parse(Buffer.concat(output));
    expect(documentFaults(document)).toEqual([]);
    expect(document.summary).toMatchObject({ complete: false, files: document.files.length });
    expect(XMLValidator.validate(read("r.xml"))).toBe(true);
    expect(JSON.parse(read("r.sarif")).runs[0].invocations[0].executionSuccessful).toBe(false);
    expect(read("r.html")).toMatch(/This report is incomplete.*<\/html>\n$/s);
    expect(readdirSync(cwd)).toEqual(["in", "r.html", "r.jsonl", "r.sarif", "r.xml"]);
    expect(validate(["--merge", "r.jsonl"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("incomplete"),
    });
  });

  it("ends quietly when its reader goes away", async () => {
    const { cwd, read } = workspace(manyFiles(20));
    const { child } = await start(cwd, reportFlags("r.json"));
    const errors = [];
    child.stderr.on("data", (chunk) => errors.push(chunk));
    child.stdout.destroy();
    child.stdin.end("in\n");
    await once(child, "close");
    expect(errors).toEqual([]);
    expect(documentFaults(JSON.parse(read("r.json")))).toEqual([]);
  });
});

describe("shards", () => {
  it("merge into the report of a single run, in either saved form, and even if one ran twice", () => {
    const { validate, json, read } = workspace(manyFiles(60));
    const parts = ["1.json", "2.jsonl", "3.jsonl"];
    for (const [index, part] of parts.entries()) {
      validate(["in", "--shard", `${index + 1}/3`, "--thumbnails", "--report", part]);
    }
    expect(JSON.parse(read("1.json")).summary.files).toBeGreaterThan(10);
    const merged = validate(["--merge", ...parts.toReversed(), "2.jsonl", "--json", "--report", "all.html"]);
    expect(merged).toMatchObject({ status: 1, stdout: validate(["in", "--json"]).stdout });
    expect(read("all.html").match(/<img /g)).toHaveLength(60);

    const lacking = validate(["--merge", "1.json", "3.jsonl"]);
    expect(lacking).toMatchObject({ status: 2, stderr: "kt-validate: no report of shard 2/3\n" });
    expect(json(["--merge", "1.json"]).summary.complete).toBe(false);
  });

  it("refuses a saved report that is cut, altered or newer", () => {
    const { cwd, validate } = workspace({ picture: SOUND });
    const saved = validate(["in", "--json"]).stdout;
    const messageFor = (text) => {
      writeFileSync(join(cwd, "saved.json"), text);
      const { status, stderr } = validate(["--merge", "saved.json", "--report", "all.csv"]);
      expect(status).toBe(2);
      return stderr;
    };
    expect(messageFor(saved.slice(0, -20))).toContain("is cut short");
    expect(messageFor(saved.replace('"verdict":"valid"', '"verdict":"fine"'))).toMatch(/file 1: .* at verdict/);
    expect(messageFor(saved.replace('"schemaVersion":1', '"schemaVersion":2'))).toContain("a newer kt-forensics");
    expect(readdirSync(cwd)).toEqual(["in", "saved.json"]);
  });
});
