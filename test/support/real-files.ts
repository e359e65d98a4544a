import { readFileSync } from "node:fs";
import { join } from "node:path";

const root = process.env.KT_REAL_FILES;

export const hasRealFiles = Boolean(root);

/** The manifest entries of some folders of KT_REAL_FILES, each with its full path; none when it is not set. */
export function realFiles(folders = ["pkm", "pms", "garmin", "pmap", "lookalike"]) {
  if (!root) return [];
  return folders.flatMap((folder) =>
    JSON.parse(readFileSync(join(root, folder, "manifest.json"), "utf8")).map((entry) => {
      const fullPath = join(root, folder, entry.path);
      return { ...entry, fullPath, read: () => new Uint8Array(readFileSync(fullPath)) };
    }),
  );
}
