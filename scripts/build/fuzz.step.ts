import { buildInstrumented } from "./instrument.js";

export const run = (): Promise<void> => buildInstrumented("dist/fuzz-instrumented.js");
