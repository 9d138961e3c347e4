// Runs the binary that DESK_BINARY names.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { secondsAhead } from "./calendar.js";

const binary = process.env.DESK_BINARY;
if (!binary) throw new Error("Set DESK_BINARY to the reseller-desk binary, or use scripts/test.");

// A developer's own settings must not point a test at a real installation.
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith("DESK_")),
);

const environment = (env) => ({ ...inherited, DESK_TEST_SECONDS_AHEAD: secondsAhead, ...env });

export function run(args, { env = {}, input = "" } = {}) {
  const options = { env: environment(env), input, encoding: "utf8", stdio: "pipe" };
  return execFileSync(binary, args, options).trim();
}

/** Starts a command that runs until stopped, on a loopback port that by default is any free one. */
export function start(args, env = {}, port = 0) {
  const child = spawn(binary, [...args, "--listen", `127.0.0.1:${port}`], {
    env: environment(env),
  });
  const exited = once(child, "exit");
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async waitFor(pattern) {
      for (let line = await lines.next(); !line.done; line = await lines.next()) {
        const match = line.value.match(pattern);
        if (match) return match.at(-1);
      }
      throw new Error(`${args[0]} ended without printing ${pattern}:\n${log}`);
    },
    async stop() {
      child.kill();
      await exited;
    },
  };
}

export async function startDemo() {
  const demo = start(["demo"]);
  const url = await demo.waitFor(/http:\S+/);
  return { url, password: await demo.waitFor(/^Password: (.+)/), stop: demo.stop };
}
