import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { decodeFileName, systemPath } from "../../src/system/file-name.js";
import { walk } from "../../src/system/walk.js";
import { scratchFolder } from "../support/project.js";

it("walks depth first in sorted order, and passes other paths on", () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "b/deep"), { recursive: true });
  for (const name of ["c", "b/deep/1", "a", "b/z"]) writeFileSync(join(folder, name), "");
  const walked = [...walk([`${folder}/`, "missing.pkm", "-"])];
  expect(walked.map(({ relative }) => relative)).toEqual(["a", "b/deep/1", "b/z", "c", "missing.pkm", "-"]);
  expect(walked[1].path).toBe(join(folder, "b/deep/1"));
});

it("skips pipes and links to folders, and keeps links to files, broken or not", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "file"), "");
  execFileSync("mkfifo", [join(folder, "pipe")]);
  const links = { loop: ".", "to-file": "file", "to-pipe": "pipe", "to-self": "to-self" };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, name));
  const skipped = [];
  const walked = [...walk([folder], (path) => skipped.push(path.slice(folder.length + 1)))];
  expect(walked.map(({ relative }) => relative)).toEqual(["file", "to-file", "to-self"]);
  expect(skipped).toEqual(["loop", "pipe", "to-pipe"]);
});

it("reaches files whose names are not UTF-8", () => {
  const folder = scratchFolder();
  const inner = Buffer.from(`${folder}/caf\xe9`, "latin1");
  mkdirSync(inner);
  writeFileSync(Buffer.concat([inner, Buffer.from("/絵"), Buffer.of(0x8a, 0x47)]), "found");
  const [{ path, relative }] = walk([folder]);
  expect(relative).toBe("caf\udce9/絵\udc8aG");
  expect(readFileSync(systemPath(path), "utf8")).toBe("found");
});

it.each(["f09f9280", "eda080", "c3", "ff41e7b5", "f09f9280ff"])("gives the name bytes %s back", (hex) => {
  expect(Buffer.from(systemPath(decodeFileName(Buffer.from(hex, "hex")))).toString("hex")).toBe(hex);
});
