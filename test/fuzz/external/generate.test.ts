import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { exampleSound } from "../../../corpus/recipes/example-sound.js";
import { dictionaryLines } from "../../../fuzz/external/dictionary.js";
import { specTokens } from "../../../fuzz/external/spec-tokens.js";
import { check } from "../../../src/formats/check.js";
import { formats } from "../../../src/formats/registry.js";
import { root, run } from "../../support/project.js";
import { fuzz, sharedFolder } from "./support.js";

const folder = sharedFolder();
const env = { KT_CACHE_DIR: folder };
const generate = (name, ...args) =>
  fuzz(["generate", "--seed", "1", "--out", join(folder, name), "--json", ...args], env);
const verdictOf = ({ file }) => check(readFileSync(file), { fileName: file }).verdict;

describe("kt-fuzz generate", { timeout: 120_000 }, () => {
  it("writes exactly N different mutants, the same for a seed", () => {
    const { files } = generate("a", "-n", "30", "corpus/pkm").json;
    generate("b", "-n", "30", "corpus/pkm");
    expect(readdirSync(join(folder, "a"))).toHaveLength(30);
    expect(readdirSync(join(folder, "b"))).toEqual(readdirSync(join(folder, "a")));
    expect(files.map(verdictOf)).toContain("damaged");
    expect(generate("a")).toMatchObject({ status: 2, stderr: expect.stringContaining("new or empty folder") });
  });

  it("writes valid files of every format, and their tokens", () => {
    const { files, dictionary } = generate("valid", "-n", "27", "--valid").json;
    expect(new Set(files.map(verdictOf))).toEqual(new Set(["valid"]));
    expect(new Set(files.map(({ format }) => format))).toEqual(new Set(formats.map(({ id }) => id)));
    expect(dictionary).toBe(join(folder, "valid.dict"));
    const lines = readFileSync(dictionary, "utf8").trimEnd().split("\n").slice(1);
    expect(lines.filter((line) => !/^\w+="([ !#-[\]-~]|\\x[\dA-F]{2})+"$/.test(line))).toEqual([]);
    const expected = ['"PKM"', '"IEND"', '"\\xF0\\x0D`\\x0D"', '"\\x22positions\\x22"'];
    expect(lines.map((line) => line.replace(/^\w+=/, ""))).toEqual(expect.arrayContaining(expected));
  });

  it("keeps the mutants that a user's spec calls valid", () => {
    const spec = ["--ksy", "examples/wav.ksy"];
    const { dictionary } = generate("wav", "examples/beep.wav", "-n", "20", "--valid", ...spec).json;
    const validated = run("kt-validate", [join(folder, "wav"), "--json", ...spec], { env: { ...process.env, ...env } });
    expect(JSON.parse(validated.stdout).files.map(({ verdict }) => verdict)).toEqual(Array(20).fill("valid"));
    expect(readFileSync(dictionary, "utf8")).toContain('text="fmt "\n');
  });

  it("says so when there are not that many valid files", () => {
    const [spec, sample] = [join(folder, "bit.ksy"), join(folder, "bit.bin")];
    writeFileSync(spec, "meta: {id: bit}\nseq: [{id: bit, type: u1, valid: {expr: _ < 2 and _io.size == 1}}]");
    writeFileSync(sample, "\0");
    const { status, stderr, json } = generate("bits", sample, "--ksy", spec, "--valid", "-n", "5");
    expect([status, json.files.length]).toEqual([1, 1]);
    expect(stderr).toContain("only 1 of 5");
  });
});

it("spells a spec's literals as files store them", () => {
  const spec = parse(`
meta: {id: probe, endian: be, encoding: UTF-16LE}
seq:
  - {id: magic, contents: [0x89, 'A"', 10]}
  - {id: version, type: u2le, valid: {any-of: [1, 0x0203]}}
  - {id: kind, type: s2, enum: kind}
  - {id: tag, type: u4}
  - {id: name, type: str, size: 4}
  - {id: body, type: {switch-on: tag, cases: {0xdeadbeef: inner, _: inner}}, if: name == "hi"}
types:
  inner:
    meta: {endian: {switch-on: _root.tag, cases: {1: le, _: be}}}
    seq: [{id: mark, type: u2, valid: 42}, {id: raw, size: 2, valid: {eq: "[1, 0xff]"}}]
enums:
  kind: {-2: none}
`);
  expect(dictionaryLines(specTokens([spec]))).toEqual([
    'magic="\\x89A\\x22\\x0A"',
    'version="\\x01\\x00"',
    'version="\\x03\\x02"',
    'kind_none="\\xFF\\xFE"',
    'tag="\\xDE\\xAD\\xBE\\xEF"',
    'name="h\\x00i\\x00"',
    'mark="*\\x00"',
    'mark="\\x00*"',
    'raw="\\x01\\xFF"',
  ]);
});

it("has the example sound that its recipe makes", () => {
  expect(new Uint8Array(readFileSync(join(root, "examples/beep.wav"))), "run `npm run corpus`").toEqual(exampleSound());
});
