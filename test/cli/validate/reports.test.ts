import { decode as decodePng } from "fast-png";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { expect, it } from "vitest";
import { VERSION } from "../../../src/core/version.js";
import { decode } from "../../../src/index.js";
import { DAMAGE_COLORS, thumbnailOf } from "../../../src/report/validation/thumbnail.js";
import { corpusPath, run } from "../../support/project.js";
import { documentFaults, reportFaults, sarifFaults } from "../../support/schemas.js";
import { CUT, reportFlags, SOUND, WARNED, workspace } from "./support.js";

const KINDS = ["json", "jsonl", "csv", "md", "xml", "sarif", "html"];
const ALL_REPORTS = reportFlags(...KINDS.map((kind) => `r.${kind}`));

function testSuite(text) {
  expect(XMLValidator.validate(text)).toBe(true);
  const isArray = (name) => name === "testcase";
  return new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", isArray }).parse(text).testsuites.testsuite;
}

it("reports on the whole corpus, by the schemas, with the version and every hash", () => {
  const { validate, read } = workspace();
  const { stdout } = validate([corpusPath(""), "gone", "--json", ...ALL_REPORTS]);
  const document = JSON.parse(stdout);
  const { files, summary } = document;
  expect(read("r.json")).toBe(stdout);
  expect(documentFaults(document)).toEqual([]);
  expect(documentFaults({ ...document, files: [{ ...files[0], verdict: "fine" }] })).not.toEqual([]);

  const lines = read("r.jsonl").trimEnd().split("\n").map(JSON.parse);
  expect(lines).toMatchObject(files);
  expect(lines.flatMap(reportFaults)).toEqual([]);

  const sarif = JSON.parse(read("r.sarif"));
  expect(sarifFaults(sarif)).toEqual([]);
  expect(sarif.runs[0].results.map(({ ruleId }) => ruleId)).toEqual(
    files.flatMap((f) => f.findings.map((x) => x.code)),
  );

  const suite = testSuite(read("r.xml"));
  const failures = summary.damaged + summary.unrecognized;
  expect(suite).toMatchObject({ tests: `${files.length}`, failures: `${failures}`, errors: `${summary.refused}` });
  expect(suite.testcase.filter(({ failure }) => failure)).toHaveLength(failures);

  for (const kind of KINDS) {
    const text = read(`r.${kind}`);
    expect(text, kind).toContain(VERSION);
    expect(files.filter(({ sha256 }) => !text.includes(sha256))).toEqual([]);
  }
});

it("describes what kt-inspect prints in the same schema", () => {
  const { stdout } = run("kt-inspect", ["--json", corpusPath("ald/demoGA.ald")]);
  expect(reportFaults(JSON.parse(stdout))).toEqual([]);
});

it("makes warnings fail in JUnit and SARIF with --strict", () => {
  const { validate, read } = workspace({ warned: WARNED });
  validate(["in", "--strict", ...reportFlags("r.xml", "r.sarif.json")]);
  expect(testSuite(read("r.xml"))).toMatchObject({
    failures: "1",
    testcase: [{ failure: { type: "pkm.trailing-data" } }],
  });
  expect(JSON.parse(read("r.sarif.json")).runs[0].results[0].level).toBe("error");
});

it("keeps controls, markup and formulas in names as text", () => {
  const name = '=1+1;@A1 <img src=x>&lt; "q"|[a](b)\u001b[2J\n\u009b\u202e\udcff';
  const { cwd, validate, read } = workspace({ [name]: CUT });
  const list = Buffer.concat([Buffer.from(name.slice(0, -1)), Buffer.of(0xff, 0)]);
  const flags = reportFlags(...KINDS.map((kind) => `../r.${kind}`));
  const { stdout } = validate(["--files-from", "-", ...flags], { cwd: `${cwd}/in`, input: list });
  const shown = '=1+1;@A1 <img src=x>&lt; "q"|[a](b)\\x1B[2J\\x0A\\x9B\\u202E\\uDCFF';

  for (const text of [stdout, ...KINDS.map((kind) => read(`r.${kind}`))]) {
    expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Bidi_Control}\ufffd]/u);
  }
  expect(stdout).toContain(`damaged      ${shown}`);
  expect(JSON.parse(read("r.json")).files[0].path).toBe(name);
  expect(read("r.csv").split("\n")[1]).toContain(`"'${shown.replaceAll('"', '""')}",1500,`);
  expect(testSuite(read("r.xml")).testcase[0].name).toBe(shown);
  expect(read("r.md")).toContain('&lt;img src=x&gt;&amp;lt; "q"\\|\\[a\\](b)');
  expect(read("r.html")).not.toContain("<img src=x");
  const sarif = JSON.parse(read("r.sarif"));
  expect(sarifFaults(sarif)).toEqual([]);
  expect(sarif.runs[0].artifacts[0].location.uri).toMatch(/^%3D1%2B1[\w%.-]+%FF$/);
});

it("stripes the missing part of a thumbnail, and no other", () => {
  const stripedRows = (bytes) => {
    const { data, width } = decodePng(Buffer.from(thumbnailOf(decode(bytes).images[0]), "base64"));
    const colors = Array.from({ length: data.length / 4 }, (_, cell) => Buffer.from(data).readUInt32BE(cell * 4));
    return colors.flatMap((color, cell) => (color === DAMAGE_COLORS[2] ? [Math.floor(cell / width)] : []));
  };
  const firstMissing = Math.floor(decode(CUT).images[0].trustedPixels / 64);
  expect(stripedRows(SOUND)).toEqual([]);
  expect([stripedRows(CUT)[0], stripedRows(CUT).at(-1)]).toEqual([firstMissing, 47]);
});
