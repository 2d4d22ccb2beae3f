// JSON-RPC over stdio, for a child process that lives exactly as long as its parent.
// Import this first: node-opcua logs to stdout, which here belongs to the protocol.
import { Console } from "node:console";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
if (major < 22 || (major === 22 && minor < 13)) {
  process.stderr.write(`OPC UA needs Node 22.13 or later, but this is ${process.version}.\n`);
  process.exit(1);
}

globalThis.console = new Console(process.stderr);
process.stdin.on("close", () => process.exit(0));
// Ctrl-C reaches the whole process group, and the parent still has its withdrawal to write.
process.on("SIGINT", () => {});
// A fault in one session's background work must not take the other sessions down.
process.on("unhandledRejection", (reason) => console.error(reason));

export const rpc = createMessageConnection(new StreamMessageReader(process.stdin), new StreamMessageWriter(process.stdout));
rpc.onRequest("ping", () => process.memoryUsage().heapUsed);
rpc.onRequest("heap", () => {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
});
