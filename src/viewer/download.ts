import type { Image } from "../core/image.js";
import { exportPng } from "../formats/png-image/index.js";

const REVOKE_AFTER_MS = 60_000;

/** A name from inside an archive may hold anything, so only its harmless characters are kept. */
export function downloadName(original: string, suffix: string, extension?: string): string {
  const [, stem, own = ""] = /^(.*?)(\.\w{1,5})?$/.exec(original.replace(/[^\p{L}\p{N} ._-]/gu, "_"))!;
  return `${stem!.replace(/^\.+/, "") || "picture"}${suffix}${extension ?? own}`;
}

export function download(name: string, bytes: Uint8Array): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_AFTER_MS);
}

export const downloadPng = (image: Image, original: string, suffix = ""): void =>
  download(downloadName(original, suffix, ".png"), exportPng(image, { clearMissing: true }));
