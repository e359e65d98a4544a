import type { Reply, Request } from "./protocol.js";
import { Session } from "./session.js";

const session = new Session();

async function answer([method, ...parameters]: Request): Promise<Reply> {
  try {
    return { result: await Reflect.apply(session[method], session, parameters) };
  } catch (error) {
    return { error: error instanceof Error ? String(error.stack) : String(error) };
  }
}

// Ctrl-C reaches the whole process group. It is the parent's to handle, which ends its workers after saving.
process.on("SIGINT", () => {});
process.on("disconnect", () => process.exit());
process.on("message", async (request: Request) => process.send?.(await answer(request)));
