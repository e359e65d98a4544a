import { createReadStream } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { UsageError } from "../core/errors.js";
import { decodeFileName, systemPath } from "./file-name.js";
import { STANDARD_INPUT } from "./read-input.js";
import { reasonOf } from "./system-error.js";

const LONGEST_LINE = 2 ** 28;

async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  try {
    yield* path === STANDARD_INPUT ? process.stdin : createReadStream(systemPath(path));
  } catch (error) {
    throw new UsageError(`${path} cannot be read: ${reasonOf(error)}`);
  }
}

/**
 * The lines of a file or of standard input, as they arrive. Takes LF or CRLF, NUL separators (`find -print0`),
 * a byte-order mark, and the UTF-16 that Windows PowerShell writes. Bytes that are not UTF-8 are escaped as in names.
 */
export async function* readLines(path: string): AsyncGenerator<string> {
  let decoder: StringDecoder | undefined;
  let isUtf16 = false;
  let separator: string | undefined;
  let rest = "";
  const finish = (line: string): string => {
    const text = isUtf16 ? line : decodeFileName(Buffer.from(line, "latin1"));
    return separator === "\0" ? text : text.replace(/^\ufeff|\r$/g, "");
  };
  for await (const chunk of chunksOf(path)) {
    if (!decoder) isUtf16 = chunk[0] === 0xff && chunk[1] === 0xfe;
    decoder ??= new StringDecoder(isUtf16 ? "utf16le" : "latin1");
    const text = decoder.write(chunk);
    separator ??= ["\0", "\n"].find((candidate) => text.includes(candidate));
    const lines = text.split(separator ?? "\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    if (rest.length > LONGEST_LINE) throw new UsageError(`${path} has a line of more than 256 MiB`);
    for (const line of lines) yield finish(line);
  }
  if (rest) yield finish(rest);
}
