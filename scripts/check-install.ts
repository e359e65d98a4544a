import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { bin, version } from "../package.json";

const SAMPLE = "node_modules/kt-forensics/corpus/pms/lighthouse.pms";

/** It must compile against the shipped types, and the wrong call in it must not. */
const CONSUMER = `
import { readFileSync } from "node:fs";
import { carve, decode, encode, type Image, inspect, repair, toRgba } from "kt-forensics";

const bytes = readFileSync("${SAMPLE}");
const image: Image = decode(bytes).images[0]!;
// @ts-expect-error a path is not a file's content
export const wrong = () => decode("picture.pms");
const facts = [toRgba(image).length, bytes.equals(encode(image, "pms8")), inspect(bytes).tree.length === bytes.length];
console.log(JSON.stringify([...facts, carve(bytes).length, repair(bytes).actions.length]));
`;

const run = (cwd: string, command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

function checkCommands(project: string): void {
  const command = (name: string): string => join(project, "node_modules/.bin", name);
  for (const name of Object.keys(bin)) assert.equal(run(project, command(name), "--version").trim(), version);
  assert.match(run(project, command("kt-inspect"), SAMPLE, "--html", "page.html"), /verdict: valid/);
  assert.equal(
    JSON.parse(run(project, command("kt-validate"), "--json", "--jobs", "2", SAMPLE)).files[0].verdict,
    "valid",
  );
  assert.equal(
    JSON.parse(run(project, command("kt-fuzz"), "--runs", "300", "--seed", "1", "--out", "fuzz", "--json")).runs,
    300,
  );

  const env = { ...process.env, KT_CACHE_DIR: join(project, "cache"), NODE_PATH: "" };
  const withSpec = spawnSync(
    command("kt-inspect"),
    [SAMPLE, "--ksy", "node_modules/kt-forensics/ksy/alicesoft_pms.ksy"],
    { cwd: project, env, encoding: "utf8" },
  );
  assert.equal(withSpec.status, 2);
  assert.match(withSpec.stderr, /npm install kaitai-struct-compiler/);
}

function checkLibrary(project: string): void {
  writeFileSync(join(project, "consumer.mts"), CONSUMER);
  const options = [
    "--strict",
    "--module",
    "nodenext",
    "--types",
    "node",
    "--typeRoots",
    resolve("node_modules/@types"),
  ];
  execFileSync(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...options, "consumer.mts"], {
    cwd: project,
    stdio: "inherit",
  });
  assert.deepEqual(JSON.parse(run(project, process.execPath, "consumer.mjs")), [96 * 72 * 4, true, true, 1, 0]);
}

function checkInstallFrom(source: string, project: string): void {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  run(project, "npm", "install", "--prefer-offline", "--loglevel=error", source);
  checkCommands(project);
  checkLibrary(project);
  console.log(
    `installed from ${source.startsWith("git+") ? "git" : "a tarball"}: the commands and the typed library work`,
  );
}

const scratch = mkdtempSync(join(tmpdir(), "kt-install-"));
try {
  const tarball = run(".", "npm", "pack", "--silent", "--pack-destination", scratch).trim();
  checkInstallFrom(join(scratch, tarball), join(scratch, "from-tarball"));
  checkInstallFrom(
    `git+${pathToFileURL(".").href}#${run(".", "git", "rev-parse", "HEAD").trim()}`,
    join(scratch, "from-git"),
  );
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
