import { createHash } from "node:crypto";

/** A file to try. The extension (with its dot, or empty) belongs to it, since detection uses it to break ties. */
export interface Input {
  bytes: Uint8Array;
  extension: string;
}

export interface Seed extends Input {
  /** Its path, as reports show it. */
  name: string;
}

export const shortHash = (content: Uint8Array | string, digits = 16): string =>
  createHash("sha256").update(content).digest("hex").slice(0, digits);

/** Named by content, so that folders can be merged without clashes. */
export const fileNameOf = ({ bytes, extension }: Input): string => shortHash(bytes) + extension;

/** Only an extension that is safe in a path and a command line is kept. */
export const extensionOf = (path: string): string => /\.[a-z0-9]{1,8}$/i.exec(path)?.[0].toLowerCase() ?? "";
