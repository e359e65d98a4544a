import { gunzipSync } from "fflate";
import { render } from "preact";
import { App } from "./components/app.js";
import { CONTENT_ID, DESCRIPTION_ID, type FileDescription, type FileSource } from "./embedding.js";
import { serveRepairs } from "./repair/worker.js";

function fromBase64(text: string): Uint8Array {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}

function embeddedFile(): FileSource | undefined {
  const description = document.getElementById(DESCRIPTION_ID)?.textContent;
  if (!description) return undefined;
  const described: FileDescription = JSON.parse(description);
  return { ...described, bytes: gunzipSync(fromBase64(document.getElementById(CONTENT_ID)?.textContent ?? "")) };
}

if (typeof document === "undefined") serveRepairs();
else render(<App embedded={embeddedFile()} />, document.getElementById("app")!);
