import { createHash } from "node:crypto";
import { readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { checkFiles } from "../../../src/cli/validate/check-files.js";
import { asciiBytes } from "../../../src/core/bytes.js";
import { corpusPath, root } from "../../support/project.js";
import { CUT, SOUND, WARNED, workspace } from "./support.js";

const codesOf = ({ findings }) => findings.map(({ code }) => code);

it("lists a folder by content, in order, and sums it up", () => {
  const { validate } = workspace({ "b/cut": CUT, "a.txt": SOUND, "c.pkm": "hello" });
  const { stdout, status } = validate(["in"]);
  expect(stdout.split("\n").slice(0, 4)).toEqual([
    "valid        in/a.txt  (pkm, 64x48)",
    expect.stringMatching(/^damaged {6}in\/b\/cut {2}\(pkm, 64x48, [\d.]+% trusted\)$/),
    expect.stringMatching(/^ {4}error pkm.stream.truncated at byte 1500 .* are missing$/),
    "unrecognized in/c.pkm",
  ]);
  expect(stdout).toMatch(/pkm +│ +1 │ +1 │ +0 │/);
  expect(stdout).toMatch(/3 files: 1 valid, 1 damaged, 1 unrecognized\n$/);
  expect(status).toBe(1);
  expect(validate(["in", "--quiet"]).stdout).not.toContain("a.txt");
});

it("goes on after a file that it cannot read or that is past a limit, and exits with 2", () => {
  const { cwd, validate } = workspace({ small: WARNED.subarray(0, 792), wide: SOUND, long: new Uint8Array(5000) });
  symlinkSync(".", join(cwd, "in/loop"));
  const { stdout, stderr, status } = validate(["gone", "in", "--max-bytes", "4K", "--max-pixels", "100", "--json"]);
  expect(JSON.parse(stdout).files.map((file) => [file.path, file.verdict, ...codesOf(file)])).toEqual([
    ["gone", "refused", "io.unreadable"],
    ["in/long", "refused", "limit.bytes"],
    ["in/small", "valid"],
    ["in/wide", "refused", "limit.pixels"],
  ]);
  expect(stderr).toBe("kt-validate: skipped in/loop: a link to a folder\n");
  expect(status).toBe(2);
});

it("turns a bug of ours into a refused row", async () => {
  const flags = { as: { id: "broken", read: () => undefined.field } };
  const inputs = [{ path: corpusPath("pkm/flag.pkm") }];
  const { rows } = await checkFiles({ inputs, settings: { flags, thumbnails: false } });
  expect(rows[0].report).toMatchObject({ verdict: "refused", findings: [{ code: "io.internal-error" }] });
});

it("says what a look-alike is, and counts findings past the limit", () => {
  const { json } = workspace({
    "a.pkm": asciiBytes("PKM 10\0\0"),
    "b.pmap": "3\n#FF0000 1 a\n#00FF00 1 b\n#0000FF 1 c",
  });
  const { files } = json(["in", "--max-findings", "1"]);
  expect(codesOf(files[0])).toEqual(["file.look-alike"]);
  expect(codesOf(files[1])).toContain("file.more-findings");
  const ignoring = json(["in", "--max-findings", "1", "--ignore", "pmap.position.invalid"]);
  expect(codesOf(ignoring.files[1])).not.toContain("file.more-findings");
});

it("fails warnings with --strict, and drops codes with --ignore", () => {
  const { validate, json } = workspace({ warned: WARNED, cut: CUT });
  expect(validate(["in/warned"]).status).toBe(0);
  expect(validate(["in/warned", "--strict"]).status).toBe(1);
  expect(validate(["in/warned", "--strict", "--ignore", "pkm.trailing-data"]).status).toBe(0);
  const { files, settings } = json(["in/cut", "--ignore", "pkm.stream.*"]);
  expect(files[0]).toMatchObject({ verdict: "valid", findings: [] });
  expect(settings.ignored).toContain("pkm.stream.truncated");
});

it("keeps proved damage when all evidence is ignored", () => {
  const { json } = workspace();
  const paths = ["copied-as-text", "text-sector"].map((name) => corpusPath(`evidence/findings/${name}.pkm`));
  expect(json([...paths, "--ignore", "evidence.*"]).files.map(codesOf)).toEqual([["evidence.text-mode"], []]);
});

it("explains a code, and lists them all", () => {
  const { validate } = workspace();
  expect(validate(["--explain", "pkm.stream.truncated"]).stdout).toMatch(/^pkm.stream.truncated \(error\): The pixel/);
  expect(validate(["--explain"]).stdout).toMatch(/^evidence.blank +warning +A stretch/m);
});

it("reads standard input, and lists of paths as people save them", () => {
  const { json } = workspace({ "a b": SOUND, "caf\udce9": SOUND, 絵: SOUND });
  expect(json(["-"], { input: SOUND }).files[0].sha256).toBe(createHash("sha256").update(SOUND).digest("hex"));
  const listed = (input) => json(["--files-from", "-"], { input }).files.map(({ path, verdict }) => [path, verdict]);
  const expected = (...names) => names.map((name) => [`in/${name}`, "valid"]);
  expect(listed("\ufeffin/絵\r\n\r\nin/a b")).toEqual(expected("絵", "a b"));
  expect(listed(Buffer.from("\ufeffin/絵\r\n", "utf16le"))).toEqual(expected("絵"));
  expect(listed(Buffer.from("in/caf\xe9\0in/a b\0", "latin1"))).toEqual(expected("caf\udce9", "a b"));
});

it("counts the unread sectors of a ddrescue map as missing", () => {
  const { cwd, json } = workspace({ picture: SOUND });
  writeFileSync(join(cwd, "map"), "0x0 + 1\n0x0 0x400 +\n0x400 0x200 -\n0x600 0x1000 +\n");
  const [file] = json(["in/picture", "--map", "map"]).files;
  expect(file).toMatchObject({
    verdict: "damaged",
    findings: [{ code: "evidence.unread", offset: 1024, length: 512 }],
  });
  expect(file.images[0].trustedPixels).toBeLessThan(64 * 48);
});

it("checks files against a user's spec", () => {
  const { cwd, json } = workspace({ good: "OKab", cut: "OKa" });
  writeFileSync(join(cwd, "tiny.ksy"), "meta: {id: tiny}\nseq:\n- {id: magic, contents: OK}\n- {id: body, size: 2}\n");
  const { files } = json(["in", "--ksy", "tiny.ksy"], { env: { ...process.env, XDG_CACHE_HOME: cwd } });
  expect(files.map((file) => [file.format, file.verdict, ...codesOf(file)])).toEqual([
    ["tiny", "damaged", "ksy.truncated"],
    ["tiny", "valid"],
  ]);
});

it("leaves its own reports out of the folder that it checks", () => {
  const { json } = workspace({ picture: SOUND, "report.csv": "old" });
  expect(json(["in", "--report", "in/report.csv", "--force"]).files.map(({ path }) => path)).toEqual(["in/picture"]);
});

describe("a mistake", () => {
  it.each([
    [[], "name a file or a folder"],
    [["in", "--report", "r.pdf"], "use one of .json"],
    [["in", "--report", "new.csv", "--report", "in/old.json"], "in/old.json already exists; --force"],
    [["in/old.json", "--report", "in/old.json", "--force"], "is an input"],
    [["in", "--ignore", "pkm.truncated"], "did you mean pkm.header.truncated or pkm.stream.truncated"],
    [["in", "--ignore", "limit.pixels"], "cannot be ignored"],
    [["in", "--map", join(root, "LICENSE")], "--map takes one input"],
    [["in/old.json", "--map", join(root, "LICENSE")], "LICENSE, line 1: expected a position"],
    [["--files-from", "gone", "--report", "new.csv"], "gone cannot be read: no such file"],
    [["-", "--files-from", "-"], "only once"],
  ])("%j exits with 2 and writes nothing", (args, message) => {
    const { cwd, validate, read } = workspace({ "old.json": "mine" });
    const { stderr, status } = validate(args);
    expect(stderr).toContain(message);
    expect(status).toBe(2);
    expect(readdirSync(cwd)).toEqual(["in"]);
    expect(read("in/old.json")).toBe("mine");
  });
});
