import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setUpSecondFactor } from "../support/authenticator.js";
import { PASSWORD, expect, test as base } from "../support/fixtures.js";
import { reservePort, startNginx } from "../support/nginx.js";
import { review } from "../support/pages.js";
import { run, start } from "../support/program.js";

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  proxied: async ({}, use) => {
    const [https, folder] = [await reservePort(), mkdtempSync(join(tmpdir(), "reseller-desk-"))];
    const url = `https://localhost:${https.port}`;
    const env = { DESK_DATA_DIR: folder, DESK_PUBLIC_URL: url, DESK_TRUSTED_PROXY: "127.0.0.1" };
    const program = start(["serve"], env);
    const nginx = await startNginx(https, await program.waitFor(/http:\S+/));
    const setupLink = await program.waitFor(/^https:\S+/);
    await use({ url, setupLink, nginx, run: (args, input) => run(args, { env, input }) });
    await Promise.all([nginx.stop(), program.stop()]);
    rmSync(folder, { recursive: true });
  },
});

// The certificate is self-signed, and the address is a lie that nginx must not pass on.
test.use({ ignoreHTTPSErrors: true, extraHTTPHeaders: { "x-forwarded-for": "198.51.100.1" } });

test("behind the nginx example, over TLS, an admin sets up and allocates @islands", async ({
  page,
  proxied,
  sandbox,
  hydrated,
}) => {
  const islands = page.waitForResponse(/\/assets\/\w+\/islands_bg\.wasm$/);
  await expect(async () => {
    const reply = await page.goto(proxied.setupLink);
    expect(reply.headers()["strict-transport-security"]).toContain("max-age=31536000");
  }).toPass({ timeout: 20_000 });
  await page.locator("[name=username]").fill("admin");
  for (const field of await page.locator("[type=password]").all()) await field.fill(PASSWORD);
  await page.keyboard.press("Enter");
  await setUpSecondFactor(page);
  await expect(page.getByRole("link", { name: "Add connection" })).toBeVisible();
  expect(await page.context().cookies()).toMatchObject([
    { name: "__Host-desk_session", secure: true, httpOnly: true },
  ]);

  const key = ["--key-id", sandbox.key_id, "--secret-stdin", "--endpoint", sandbox.endpoint];
  proxied.run(["connection", "add", "main", "--kind", "tencent-partner", ...key], sandbox.secret);
  const [{ uin, name }] = await sandbox.customers();
  await page.goto(`${proxied.url}/c/main/customers`);
  await page.getByRole("link", { name }).click();
  await hydrated();
  await page.getByRole("link", { name: "Allocate credit" }).click();
  await review(page, "250", "Through the proxy");
  await page.getByRole("button", { name: "Add $250.00" }).click();
  await expect(page.locator("#notices")).toContainText("Added $250.00");
  expect((await sandbox.customer(uin)).credit_total).toBe("10250.00");

  await page.getByRole("link", { name: "Audit log" }).click();
  await page.getByLabel("Find").fill("through the proxy");
  await page.getByRole("button", { name: "Show" }).click();
  await expect(page.locator("tbody tr")).toHaveCount(2);
  await expect(page.getByRole("row", { name: "Credit change requested" })).toContainText(
    "127.0.0.1",
  );
  expect((await islands).headers()).toMatchObject({
    "content-encoding": "gzip",
    "cache-control": expect.stringContaining("immutable"),
  });
  expect(proxied.run(["audit", "verify"])).toContain("intact");
  expect(proxied.nginx.accessLog()).toContain('"GET /setup"');
  expect(proxied.nginx.accessLog()).not.toContain("token=");
});
