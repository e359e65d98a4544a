import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { importPng } from "../../src/formats/png-image/index.js";
import { decode } from "../../src/index.js";
import { corpusFile, corpusPath, run } from "../support/project.js";

it("every input that once failed passes all oracles", () => {
  const files = readdirSync(corpusPath("regressions")).filter((name) => name !== "README.md");
  const { stdout, status } = run("kt-fuzz", ["replay", "corpus/regressions", "--timeout", "60", "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ files: files.length, failures: [] });
  expect(status).toBe(0);
});

it("PNG pixel data that does not match its own checksum is a fault", () => {
  const { faults } = importPng(corpusFile("regressions/png-pixel-checksum.png"));
  expect(faults.map(({ message }) => message)).toEqual([expect.stringContaining("checksum of the pixel data")]);
});

it("a stored block whose two lengths disagree is a fault", () => {
  const { faults } = importPng(corpusFile("regressions/png-stored-block-lengths.png"));
  expect(faults.map(({ message }) => message)).toEqual([expect.stringContaining("invalid stored block lengths")]);
});

it("a PNG whose map stands before its header is damaged", () => {
  const { verdict, findings } = decode(corpusFile("regressions/png-map-before-header.v51239.png"));
  const errors = findings.filter(({ severity }) => severity === "error");
  expect([verdict, errors.map(({ code }) => code)]).toEqual(["damaged", ["png.pixels"]]);
});
