import { join } from "node:path";

/** Separators, what Windows forbids, controls, direction overrides and bytes that were no text. */
const UNSAFE = /[/\\<>:"|?*\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)\s*(\.|$)/i;
/** File systems allow 255 bytes; the rest is left for a number and an extension. */
const LONGEST_NAME = 200;

/** Untrusted text as one file name that means the same on every system, and is neither hidden nor taken for a flag. */
export function safeName(text: string): string {
  const characters = [...text.slice(0, LONGEST_NAME).replace(UNSAFE, "_")];
  while (Buffer.byteLength(characters.join("")) > LONGEST_NAME) characters.pop();
  const name = characters.join("").replace(/^[-. ]+|[. ]+$/g, (edge) => "_".repeat(edge.length));
  return name === "" || WINDOWS_DEVICE.test(name) ? `_${name}` : name;
}

/** A name and its extension, if it ends in what looks like one. */
export function splitExtension(name: string): [stem: string, extension: string] {
  const [, stem = name, extension = ""] = /^(.+)(\.[a-z\d]{1,8})$/is.exec(name) ?? [];
  return [stem, extension];
}

/** Hands out paths inside one folder. No two are the same, even where upper and lower case are. */
export class OutputNames {
  private readonly taken = new Set<string>();
  private readonly nextNumbers = new Map<string, number>();
  private readonly subfolders = new Map<string, OutputNames>();

  constructor(readonly path: string) {}

  /** `stem` is untrusted. A name that is taken gets a number, as in `TITLE~2.png`. */
  file(stem: string, extension = ""): string {
    const safe = safeName(stem);
    const keyOf = (name: string): string => name.normalize().toUpperCase();
    let name = safe + extension;
    const wanted = keyOf(`${safe}/${extension}`);
    for (let number = this.nextNumbers.get(wanted) ?? 2; this.taken.has(keyOf(name)); number++) {
      name = `${safe}~${number}${extension}`;
      this.nextNumbers.set(wanted, number + 1);
    }
    this.taken.add(keyOf(name));
    return join(this.path, name);
  }

  /** A folder of its own, even if the name was asked for before. */
  newFolder(name: string): OutputNames {
    return new OutputNames(this.file(name));
  }

  /** The same folder for the same name. */
  folder(name: string): OutputNames {
    if (!this.subfolders.has(name)) this.subfolders.set(name, this.newFolder(name));
    return this.subfolders.get(name)!;
  }
}
