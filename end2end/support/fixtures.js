import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base, expect } from "@playwright/test";
import { startClockAt } from "./calendar.js";
import { signIn } from "./pages.js";
import { run, start } from "./program.js";

export const PASSWORD = "correct horse battery";
const JSON_HEADERS = { "content-type": "application/json" };

const pacing = ({ isPaced }) => (isPaced ? {} : { DESK_TEST_UNPACED: "true" });

export const test = base.extend({
  startsAt: ["2026-11-15T12:00:00+08:00", { option: true }],
  calendar: [({ startsAt }, use) => use(startClockAt(startsAt)), { auto: true }],

  /** A large vendor needs its rate limits lifted, or reading it would take minutes. */
  vendor: [{ accounts: 8, lines: 200, isPaced: true }, { option: true }],

  /** The vendor's side. Customer 4 is low on credit and 7 is in arrears. */
  sandbox: async ({ vendor }, use) => {
    const size = ["--customers", `${vendor.accounts}`, "--lines", `${vendor.lines}`];
    const program = start(["sandbox", ...size], pacing(vendor));
    const banner = JSON.parse(await program.waitFor(/^{.+/));
    const control = (path, options) => fetch(`${banner.endpoint}/_sandbox/${path}`, options);
    const customers = async () => (await control("customers")).json();
    await use({
      ...banner,
      customers,
      customer: async (uin) => (await customers()).find((customer) => customer.uin === uin),
      subResellers: async () => (await control("sub-resellers")).json(),
      async acceptInvitation(email, name) {
        const [body, headers] = [JSON.stringify({ email, name }), JSON_HEADERS];
        expect((await control("invitations/accept", { method: "POST", headers, body })).ok).toBe(
          true,
        );
      },
      callsOf: async (action) =>
        (await (await control("calls")).json()).filter((call) => call.action === action),
      async inject(action, fault, times = null) {
        const body = JSON.stringify({ action, fault, times });
        const headers = JSON_HEADERS;
        expect((await control("faults", { method: "POST", headers, body })).ok).toBe(true);
      },
      clearFaults: () => control("faults", { method: "DELETE" }),
    });
    await program.stop();
  },

  secondFactorFor: ["nobody", { option: true }],

  /** A server that has never been set up. */
  server: async ({ secondFactorFor, vendor }, use) => {
    const env = {
      ...pacing(vendor),
      DESK_DATA_DIR: mkdtempSync(join(tmpdir(), "reseller-desk-journey-")),
    };
    const program = start(["serve", "--second-factor-for", secondFactorFor], env);
    await use({
      url: await program.waitFor(/http:\S+/),
      setupLink: await program.waitFor(/^http:\S+/),
      run: (args, input) => run(args, { env, input }),
    });
    await program.stop();
    rmSync(env.DESK_DATA_DIR, { recursive: true });
  },

  /** A server with the connection "main", whose customers have been read. */
  desk: async ({ server, sandbox, vendor, page }, use) => {
    const addUser = (role) =>
      server.run(["user", "add", role, "--role", role, "--password-stdin"], PASSWORD);
    const users = new Set(["admin"]);
    addUser("admin");
    const connection = ["--kind", "tencent-partner", "--endpoint", sandbox.endpoint];
    const key = ["--key-id", sandbox.key_id, "--secret-stdin"];
    server.run(["connection", "add", "main", ...connection, ...key], sandbox.secret);
    const headers = { authorization: `Bearer ${server.run(["token", "create", "admin"])}` };
    const api = async (path) =>
      (await fetch(`${server.url}/api/v1/connections/main/${path}`, { headers })).json();
    await expect.poll(async () => (await api("customers")).total).toBe(vendor.accounts);
    await use({
      ...server,
      api,
      customerUrl: (uin) => `${server.url}/c/main/customers/${uin}`,
      async signInAs(role) {
        if (!users.has(role)) addUser(role);
        users.add(role);
        await page.context().clearCookies();
        await signIn(page, server.url, role, PASSWORD);
      },
    });
  },

  /** Fails the test on a script error or a breach of the content security policy. */
  page: async ({ page }, use) => {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => {
      const isComplaint = ["error", "warning"].includes(message.type());
      const isAboutLoading = /^Failed to load resource|was preloaded/.test(message.text());
      if (isComplaint && !isAboutLoading) errors.push(message.text());
    });
    await use(page);
    expect(errors).toEqual([]);
  },

  /** Waits until the islands run, where scripts are on. */
  hydrated: async ({ page, javaScriptEnabled }, use) => {
    await use(async () => {
      // The hint for the "/" shortcut is shown by an island.
      await expect(page.locator(".search kbd")).toHaveJSProperty("hidden", !javaScriptEnabled);
    });
  },
});

/** Types the password again, unless that was done a moment ago. The form must be showing. */
export async function confirmIdentity(page) {
  const field = page.locator("[name=proof]");
  if (await field.count()) await field.fill(PASSWORD);
}

export { expect };
