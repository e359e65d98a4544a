import { basename, dirname, join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { OutputNames, safeName } from "../../src/system/output-names.js";

describe("output names", () => {
  it.each([
    ["灯台 1", "灯台 1"],
    ["..", "__"],
    ["../up", "___up"],
    ["C:\\a", "C__a"],
    ["-rf", "_rf"],
    ["nul.txt", "_nul.txt"],
    ["a\x1b[0m\n", "a_[0m_"],
    ["", "_"],
  ])("turn %j into %j", (text, name) => expect(safeName(text)).toBe(name));

  it("number what is taken, whatever its case, and keep folders apart from files", () => {
    const names = new OutputNames("out");
    const paths = [
      names.file("a~2", ".png"),
      names.file("a", ".png"),
      names.file("A", ".png"),
      names.folder("a.png").path,
    ];
    expect(paths).toEqual(["a~2.png", "a.png", "A~3.png", "a.png~2"].map((name) => join("out", name)));
    expect(names.folder("a.png").path).toBe(paths[3]);
  });

  it("stay in the folder, short and distinct", () => {
    const stem = fc.string({ unit: fc.constantFrom(".", "/", "a", "A", "~2", "\0", "表".repeat(50)), maxLength: 4 });
    const property = fc.property(fc.array(stem, { maxLength: 40 }), (stems) => {
      const names = new OutputNames("out");
      const paths = stems.map((text) => names.file(text));
      expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(stems.length);
      return paths.every((path) => dirname(path) === "out" && Buffer.byteLength(basename(path)) < 256);
    });
    fc.assert(property, { seed: 1 });
  });
});
