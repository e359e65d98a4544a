import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { FILE_SLOT } from "../../src/viewer/embedding.js";
import { bundle } from "./bundle.js";

async function minified(entry: string): Promise<string> {
  const { outputFiles } = await bundle({
    entryPoints: [entry],
    format: "iife",
    platform: "browser",
    minify: true,
    write: false,
  });
  const text = outputFiles![0]!.text;
  // esbuild escapes closing tags; a comment opener would also change how the page's script is parsed.
  if (text.includes("<!--")) throw new Error(`${entry} holds "<!--", which cannot stand inside a page`);
  return text;
}

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** Builds the empty viewer. Its policy allows its own script and style, a worker made of that script, and no request. */
export async function run(): Promise<void> {
  const [script, style] = await Promise.all([minified("src/viewer/main.tsx"), minified("src/viewer/styles/index.css")]);
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    "worker-src blob:",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  writeFileSync(
    "dist/viewer.html",
    `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>kt-forensics</title>
<style>${style}</style>
</head>
<body>
<noscript>This page decodes the file itself, and needs JavaScript for that.</noscript>
<div id="app"></div>
${FILE_SLOT}
<script>${script}</script>
</body>
</html>
`,
  );
}
