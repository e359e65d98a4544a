import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { bin } from "../package.json";
import { lacksCompiler } from "./fuzz/external/support.js";
import { root, scratchFolder } from "./support/project.js";

const inDocs = readdirSync(join(root, "docs"), { recursive: true }).map((path) => join("docs", path));
const pages = ["README.md", "CONTRIBUTING.md", ...inDocs.filter((path) => path.endsWith(".md"))];
const read = (page) => readFileSync(join(root, page), "utf8");

/** The fenced blocks of a page, each with the `text` block that follows it directly, if there is one. */
function examplesOf(page) {
  const blocks = read(page).matchAll(/^```(\w+)\n([\s\S]*?)^```\n(?:\n```text\n([\s\S]*?)^```\n)?/gm);
  return Array.from(blocks, ([, language, code, output]) => ({ language, code, output })).filter(({ language }) =>
    /^(sh|js)$/.test(language),
  );
}

/** A folder as a user has it: the samples, the commands on the PATH, and the package installed. */
function newcomer() {
  const cwd = scratchFolder();
  const commands = join(cwd, "node_modules/.bin");
  for (const folder of ["corpus", "examples", "ksy"])
    cpSync(join(root, folder), join(cwd, folder), { recursive: true });
  mkdirSync(commands, { recursive: true });
  symlinkSync(root, join(cwd, "node_modules/kt-forensics"));
  for (const [name, path] of Object.entries(bin)) symlinkSync(join(root, path), join(commands, name));
  return {
    cwd,
    encoding: "utf8",
    env: { ...process.env, PATH: commands + delimiter + process.env.PATH, KT_CACHE_DIR: join(cwd, ".cache") },
  };
}

function runExample({ language, code }, options) {
  const lines = language === "js" ? [code] : code.replaceAll("\\\n", "").split("\n").filter(Boolean);
  const outputs = lines.map((line) => {
    const { status, stdout, stderr } =
      language === "js"
        ? spawnSync(process.execPath, ["--input-type=module", "-e", line], options)
        : spawnSync("bash", ["-c", line], options);
    expect(status, `${line}\n${stderr}`).toBe(Number(/# exits (\d)$/.exec(line)?.[1] ?? 0));
    return stdout + stderr;
  });
  return outputs.join("");
}

describe.skipIf(process.platform === "win32")("examples", () => {
  it.for(pages.filter((page) => examplesOf(page).length > 0))(
    "in %s run, and print what is shown",
    (page, { skip }) => {
      skip(lacksCompiler && /^cc /m.test(read(page)), "no C compiler is installed");
      const options = newcomer();
      for (const example of examplesOf(page)) {
        const printed = runExample(example, options);
        // An ellipsis stands for what is left out, or differs from run to run.
        for (const part of (example.output ?? "").split(/\n|…/)) expect(printed, example.code).toContain(part.trim());
      }
    },
  );

  it("start with the README's main command and its whole output", () => {
    const [, command, output] = /npm ci && npx (.*)\nnpm ci && npm test\n```\n\n```text\n([\s\S]*?)```/.exec(
      read("README.md"),
    );
    expect(runExample({ language: "sh", code: command }, newcomer())).toBe(output);
  });
});

it.each(pages)("%s links only to what exists", (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, "")
      .replaceAll(" ", "-");
  const broken = Array.from(read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)).filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(join(root, target))) return true;
      return (
        anchor && !Array.from(read(target).matchAll(/^#+ (.*)/gm), ([, heading]) => anchorOf(heading)).includes(anchor)
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
