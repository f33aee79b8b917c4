import { isMainThread } from "node:worker_threads";
import { causeOf } from "../files/cause";
import { runCommand } from "./commands";
import { tuneForServer } from "./engine";
import { complain, endQuietlyOnClosedPipes } from "./terminal";
import { serveThread } from "./threads";

async function main(args: readonly string[]): Promise<void> {
  if (!isMainThread) return serveThread();
  // Editors add flags of their own, such as --clientProcessId, which the protocol's library reads.
  if (args[0]?.startsWith("--") && args.includes("--stdio")) {
    tuneForServer();
    const { startServer } = await import("../lsp/node");
    startServer();
    return;
  }
  endQuietlyOnClosedPipes();
  await runCommand(args);
}

// The process ends by itself: process.exit() would cut off output that is still on its way.
main(process.argv.slice(2)).catch((error: unknown) => complain(causeOf(error)));
