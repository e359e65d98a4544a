import type { Fault } from "../oracles/oracle.js";

const TOP_FRAMES = 3;
/** A huge allocation fails as it would without the sanitizer; a leak on the way out of a failed read is no fault. */
const DEFAULT_OPTIONS = {
  ASAN_OPTIONS: "allocator_may_return_null=1:detect_leaks=0:handle_abort=1:color=never",
  MSAN_OPTIONS: "allocator_may_return_null=1:color=never",
  UBSAN_OPTIONS: "halt_on_error=1:print_stacktrace=1:color=never",
};
const HEADLINE = /(?:ERROR|WARNING): (?<tool>\w+Sanitizer): (?<what>.+)|(?<place>\S+): runtime error: (?<behaviour>.+)/;
const FIRST_STACK = /(?:^ +#\d+ .*\n?)+/m;
const FRAME = /#\d+ (?:0x[\da-f]+ +)?(?:in )?(?<name>.*?) ?(?<place>\S+)(?: \(BuildId: \w+\))?$/;
const RUNTIME_FRAME =
  /\b(__(asan|msan|ubsan|tsan|lsan|sanitizer|interceptor|libc|GI|assert)|_start\b|lib(c|[amt]san|ubsan)\.so)|(libsanitizer|compiler-rt|sysdeps|nptl)\//;

/** The user's own options come last, and so win. */
export function sanitizerEnvironment(env: NodeJS.ProcessEnv, symbols: boolean): NodeJS.ProcessEnv {
  const options = Object.entries(DEFAULT_OPTIONS).map(([name, ours]) => [
    name,
    [ours, `symbolize=${Number(symbols)}`, env[name]].filter(Boolean).join(":"),
  ]);
  return { ...env, ...Object.fromEntries(options) };
}

/** The lines of the first stack trace that a sanitizer printed. */
export const firstStack = (output: string): string | undefined => FIRST_STACK.exec(output)?.[0];

/** Without symbols, a frame is named by its module and offset. */
function topFrames(report: string): { name: string; place: string }[] {
  const lines = firstStack(report)?.trimEnd().split("\n") ?? [];
  return lines
    .filter((line) => !RUNTIME_FRAME.test(line))
    .slice(0, TOP_FRAMES)
    .map((line) => {
      const { name = "", place = "" } = FRAME.exec(line)?.groups ?? {};
      const shortPlace = place.replace(/^.*[/(]|\)$/g, "");
      return { name: name || shortPlace, place: shortPlace };
    });
}

/** The first report in a program's output. Its cause is the kind of error and the top functions, without addresses. */
export function sanitizerFault(output: string): Fault | undefined {
  const headline = /Sanitizer: |: runtime error: /.test(output) ? HEADLINE.exec(output) : null;
  if (!headline) return undefined;
  const { tool = "UndefinedBehaviorSanitizer", what, behaviour = "", place } = headline.groups!;
  // A decoder's own message may say "runtime error" too, but not after a line number.
  if (place !== undefined && !/:\d+$|\+0x[\da-f]+\)$/.test(place)) return undefined;
  const kind = what?.split(/ on | \(|:| 0x/)[0] ?? behaviour.split(":")[0]!.replace(/-?\b\d[\w.+]*/g, "N");
  const frames = topFrames(output.slice(headline.index));
  const trace = frames.map(({ name }) => name).join(", from ") || place || "an unknown place";
  const line = frames[0] && frames[0].place !== frames[0].name ? ` at ${frames[0].place},` : "";
  return {
    oracle: "sanitizer",
    cause: `${tool}: ${kind} in ${trace}`,
    message: `${tool}: ${behaviour || kind}${line} in ${trace}`,
  };
}
