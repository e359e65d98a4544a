import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import stringWidth from "string-width";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { decode, encode } from "../../src/index.js";
import { corpusFile, root, run, scratchFolder } from "../support/project.js";
import { hasRealFiles, realFiles } from "../support/real-files.js";
import { coverage } from "../support/tree.js";

const inspect = (line, options) => run("kt-inspect", line.split(" "), options);
const json = (line) => JSON.parse(inspect(`${line} --json`).stdout);

describe("golden dumps (update with `npx vitest run -u`)", () => {
  it.each([
    ["formats", "corpus/pms/lighthouse.pms corpus/pms/system2.pms corpus/pkm/lighthouse.pkm corpus/ald/demoGA.ald", 0],
    [
      "damage",
      "corpus/pms/findings/cut-in-stream.pms corpus/pkm/findings/field-overrun.pkm corpus/ald/findings/cut.ald",
      1,
    ],
    ["select", "corpus/ald/demoGA.ald --select 2", 0],
    ["depth", "corpus/ald/secondGB.ald --depth 2", 0],
    ["hex-and-packets", "corpus/pms/every-opcode-16.pms corpus/pms/findings/row-overrun.pms --hex --packets", 1],
    ["byte-and-pixel", "corpus/pms/lighthouse.pms --at 0x400 --pixel 50,40", 0],
    ["preview", "corpus/pms/findings/cut-in-stream.pms --preview", 1],
    ["colors", "corpus/pkm/flag.pkm --region 0,7,1,8", 0],
  ])("%s", async (name, line, status) => {
    const result = inspect(line);
    expect([result.status, result.stderr]).toEqual([status, ""]);
    expect(Math.max(...result.stdout.split("\n").map((text) => stringWidth(text)))).toBeLessThanOrEqual(80);
    await expect(result.stdout).toMatchFileSnapshot(`golden/kt-inspect-${name}.txt`);
  });
});

it("shows the spec's own doc for each field", () => {
  const { seq } = parse(readFileSync(join(root, "ksy/grafx2_pkm.ksy"), "utf8"));
  const fields = seq.map(({ id, doc }) => ({ name: id, doc: doc.replace(/\s+/g, " ").trim() }));
  expect(json("corpus/pkm/lighthouse.pkm").tree.children).toMatchObject(fields);
});

it("answers --at, --pixel and --packets in JSON", () => {
  const { at, pixel, packets } = json("corpus/pms/every-opcode-16.pms --at 68 --pixel 2,3 --packets");
  expect(at).toMatchObject({ byte: 0xfb, path: "pixel_data", packets: [{ x: 2, y: 2, count: 1, source: 7 }] });
  expect(pixel).toMatchObject({
    value: 0x8411,
    trust: "trusted",
    packets: [{ offset: 73 }],
    origin: { kind: "group", offset: 54 },
  });
  expect(packets.reduce((sum, { count }) => sum + count, 0)).toBe(24);
});

it("reads standard input, and a format that is forced", () => {
  const input = corpusFile("pkm/flag.pkm").with(0, 0);
  expect(inspect("-", { input })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("verdict: unrecognized"),
  });
  expect(inspect("- --as pkm", { input }).stdout).toMatch(/40x24[\s\S]*pkm\.header\.signature/);
});

it("keeps a comment from acting on the terminal", () => {
  const [image] = decode(corpusFile("pkm/flag.pkm")).images;
  image.meta.fields = [{ comment: "\x1b[2Jgone\nverdict: x" }];
  for (const line of ["-", "- --hex", "- --all", "- --at 790"]) {
    const { stdout } = inspect(line, { input: encode(image, "pkm") });
    expect(stdout).toContain("\\x1B[2Jgone");
    expect(stdout).not.toContain("\x1b");
  }
});

it.each([
  ["missing.pms", /missing\.pms: cannot be read: no such file/],
  ["corpus", /it is a folder/],
  ["corpus/pkm/flag.pkm --hexx", /unknown option '--hexx'[\s\S]*--hex/],
  ["corpus/pkm/flag.pkm --at 99999", /past the end/],
  ["corpus/pkm/flag.pkm --pixel 40,0", /outside the 40x24 picture/],
  ["corpus/ald/demoGA.ald --pixel 0,0", /choose one with --select/],
  ["corpus/pkm/flag.pkm --select post_header.nope", /post_header has fields/],
  ["corpus/pkm/flag.pkm --max-bytes 100", /--max-bytes/],
])("explains %s and exits with 2", (line, message) => {
  expect(inspect(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

it("goes on after an unreadable path, and exits with the highest code", () => {
  expect(inspect("missing.pms corpus/pkm/flag.pkm")).toMatchObject({
    status: 2,
    stdout: expect.stringContaining("verdict: valid"),
  });
});

it("ends quietly when its pipe is closed", () => {
  const errors = join(scratchFolder(), "errors");
  const line = `"${process.execPath}" dist/kt-inspect.cjs ${"corpus/pms/lighthouse.pms ".repeat(20)} --all --packets 2>"${errors}" | head -1`;
  expect(execSync(line, { cwd: root, encoding: "utf8" })).toContain("PMS8");
  expect(readFileSync(errors, "utf8")).toBe("");
});

it("writes a page, but never over an existing file or its input", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "a.pkm"), corpusFile("pkm/flag.pkm"));
  expect(inspect("a.pkm --html a.html", { cwd }).status).toBe(0);
  expect(inspect("a.pkm --html a.html", { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--force"),
  });
  expect(inspect("a.pkm --html a.pkm --force", { cwd }).status).toBe(2);
  expect(new Uint8Array(readFileSync(join(cwd, "a.pkm")))).toEqual(corpusFile("pkm/flag.pkm"));
});

it("reads a user's spec, and marks where a cut file breaks", () => {
  const env = { ...process.env, KT_CACHE_DIR: scratchFolder() };
  const { status, stdout } = inspect("- --ksy examples/tiff.ksy", {
    env,
    input: Buffer.from("II*\0\x08\0\0\0\x01\0\x0e", "latin1"),
  });
  expect(status).toBe(1);
  expect(stdout).toMatch(/num_tags +1[\s\S]*11 \^+ the data breaks off here[\s\S]*ksy\.truncated at byte 11/);
});

it.skipIf(!hasRealFiles)("gives each real file its manifest's format, verdict and hashes", () => {
  const files = realFiles();
  const { stdout } = run("kt-inspect", ["--json", ...files.map(({ fullPath }) => fullPath)]);
  const reports = stdout.split(/^(?=\{)/m).map((text) => JSON.parse(text));
  expect(reports).toMatchObject(
    files.map(({ format, damaged, images = [], sha256 }) => ({
      sha256,
      images,
      format: format === "other" ? null : format,
      verdict: format === "other" ? "unrecognized" : damaged ? "damaged" : "valid",
    })),
  );
  for (const { tree, size } of reports) expect(coverage(tree, size).uncovered).toBe(0);
});
