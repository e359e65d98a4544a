import type { ReadSettings } from "../worker/protocol.js";

/** Above the 65,535 pixels of the longest run, and small enough that a header's claim costs little. */
export const DEFAULT_FUZZ_MAX_PIXELS = 2 ** 17;

export const shellQuoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** Quoted for a POSIX shell where that is needed. A path never starts like an option. */
function shellWord(path: string): string {
  const word = path.startsWith("-") ? `./${path}` : path;
  return /^[\w./:=+@-]+$/.test(word) ? word : shellQuoted(word);
}

export function replayCommand(file: string, variant: number, read: ReadSettings): string {
  const { maxPixels, ksy, ksyPath = [], maxFields, exec, timeout } = read;
  const flags = [
    exec ? `--exec ${shellQuoted(exec)}` : `--variant ${variant}`,
    timeout && `--timeout ${timeout}`,
    maxPixels !== DEFAULT_FUZZ_MAX_PIXELS && `--max-pixels ${maxPixels}`,
    ksy && `--ksy ${shellWord(ksy)}`,
    ...ksyPath.map((folder) => `--ksy-path ${shellWord(folder)}`),
    maxFields && `--max-fields ${maxFields}`,
  ];
  return `kt-fuzz replay ${shellWord(file)} ${flags.filter(Boolean).join(" ")}`;
}
