import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { importPng } from "../../src/formats/png-image/index.js";
import { decode } from "../../src/formats/read.js";
import { corpusFile, corpusPath, run, scratchFolder } from "../support/project.js";

function workspace() {
  const cwd = scratchFolder();
  cpSync(corpusPath("repair"), join(cwd, "in"), { recursive: true });
  return {
    path: (name) => join(cwd, name),
    read: (name) => readFileSync(join(cwd, name)),
    kt: (line, options?) => run("kt-repair", line.split(" "), { cwd, ...options }),
  };
}

it("prints the contract's JSON, and a mask that agrees with its counts", () => {
  const { kt, read } = workspace();
  const { status, stdout } = kt("in/damaged/lost-sector.pkm -o out.pkm --mask mask.png --json");
  const report = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(report).toMatchObject({
    schemaVersion: 1,
    path: "in/damaged/lost-sector.pkm",
    output: "out.pkm",
    actions: expect.arrayContaining([
      expect.objectContaining({ code: "stream.resynchronized", message: expect.any(String) }),
    ]),
    before: { verdict: "damaged", format: "pkm" },
    after: { verdict: "valid", path: "out.pkm", size: read("out.pkm").length },
  });
  const { pixels } = importPng(read("mask.png")).image;
  const [decoded, moved, filled] = [0, 1, 2].map((origin) => pixels.filter((value) => value === origin).length);
  expect(report.pixels).toEqual({ decoded, moved, filled });
});

it("writes a PNG by the extension, and refuses another format's", () => {
  const { kt, read, path } = workspace();
  expect(kt("in/damaged/lost-byte.pms -o OUT.PNG --fill transparent").stdout).toMatch(
    /repaired -> OUT.PNG\n.*pixels: .* decoded/s,
  );
  expect(importPng(read("OUT.PNG")).image).toMatchObject({ width: 128, height: 96 });
  expect(kt("in/damaged/lost-byte.pms -o out.pkm")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("name it .pms"),
  });
  expect(existsSync(path("out.pkm"))).toBe(false);
});

it("replaces an output only with --force, and an input never", () => {
  const { kt, read, path } = workspace();
  writeFileSync(path("out.pkm"), "mine");
  symlinkSync("in/scene.pkm", path("link.pkm"));
  expect(kt("in/scene.pkm -o out.pkm").status).toBe(2);
  expect(read("out.pkm").toString()).toBe("mine");
  expect(kt("in/scene.pkm -o out.pkm --force").stdout).toContain("healthy");
  expect(read("out.pkm").equals(corpusFile("repair/scene.pkm"))).toBe(true);
  expect(kt("in/damaged/lost-sector.pkm --like in/scene.pkm -o link.pkm -f").stderr).toContain(
    "inputs are never changed",
  );
  expect(kt("in -o in -f").status).toBe(2);
  expect(read("in/damaged/lost-sector.pkm").equals(corpusFile("repair/damaged/lost-sector.pkm"))).toBe(true);
});

it("exits with 1 and writes nothing when nothing can be made of the input", () => {
  const { kt, path } = workspace();
  const { status, stdout } = kt("- -o out.pkm --json", { input: "no picture here" });
  expect([status, existsSync(path("out.pkm"))]).toEqual([1, false]);
  expect(JSON.parse(stdout)).toMatchObject({
    output: null,
    outcome: "failed",
    actions: [{ code: "file.not-repaired" }],
  });
});

it("repairs a folder into one of the same shape, and passes over foreign files", () => {
  const { kt, read, path } = workspace();
  writeFileSync(path("in/notes.txt"), "Remember to buy floppies.");
  const { status, stdout } = kt("in -o out --json");
  expect(status).toBe(0);
  expect(JSON.parse(stdout).summary).toEqual({ files: 7, repaired: 3, healthy: 3, failed: 0, refused: 0, skipped: 1 });
  expect(readdirSync(path("out/damaged"))).toEqual(readdirSync(path("in/damaged")));
  expect(decode(read("out/damaged/blank-start.pkm")).verdict).toBe("valid");
});

it("takes a mapfile, and writes to standard output", () => {
  const { kt, path } = workspace();
  const size = corpusFile("repair/scene.pkm").length;
  writeFileSync(path("rescue.map"), `0x0 + 1\n0 4096 +\n4096 512 -\n4608 ${size - 4608} +\n`);
  const { stdout, stderr } = kt("in/scene.pkm --map rescue.map -o -", { encoding: "buffer" });
  expect(stderr.toString()).toMatch(/512 bytes of the file as unread.*stream.resynchronized at byte 409\d/s);
  expect(decode(stdout).verdict).toBe("valid");
});
