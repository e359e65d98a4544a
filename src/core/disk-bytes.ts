// What stands on a disk where no picture does.

/** Disks are blank with zeros, flash memory with ones, and freshly formatted floppies with E5 or F6. */
export const FILLERS: ReadonlySet<number> = new Set([0x00, 0xff, 0xe5, 0xf6]);

export const isTextByte = (byte: number): boolean =>
  (byte >= 0x20 && byte < 0x7f) || byte === 0x0a || byte === 0x0d || byte === 0x09;
