import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { bundledSources } from "./bundle.js";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

function noticeOf(folder: string): string {
  const { name, version, license }: Record<string, string> = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const licenceFile = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  const text = licenceFile ? readFileSync(`${folder}/${licenceFile}`, "utf8").trim() : "";
  return `${name} ${version} (${license})\n\n${text}\n`;
}

/** Bundling copies other people's code into dist/, so their licences go with it. */
export function writeNotices(): void {
  const folders = new Set([...bundledSources].flatMap((source) => PACKAGE_FOLDER.exec(source) ?? []));
  writeFileSync(
    "dist/THIRD-PARTY-NOTICES.txt",
    [...folders]
      .sort()
      .map(noticeOf)
      .join(`\n${"-".repeat(79)}\n`),
  );
}
