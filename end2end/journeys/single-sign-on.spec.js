import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setUpSecondFactor } from "../support/authenticator.js";
import { expect, test as base } from "../support/fixtures.js";
import { reservePort } from "../support/nginx.js";
import { run, start } from "../support/program.js";
import { startProvider } from "../support/provider.js";

/** As an admin would set them for each provider. */
const ROLES = {
  "Entra ID": {
    DESK_OIDC_ROLE_CLAIM: "roles",
    DESK_OIDC_ROLE: "admin=Desk.Admin;viewer=Desk.Viewer",
  },
  Google: {
    DESK_OIDC_ROLE_CLAIM: "email",
    DESK_OIDC_ROLE: "admin=it@corp.example;finance=mei@corp.example;finance=ravi@corp.example",
  },
  Keycloak: { DESK_OIDC_ROLE: "admin=desk-admins;finance=desk-finance" },
};

const test = base.extend({
  // The provider dates its tokens by the real clock.
  startsAt: null,

  roles: [{ DESK_OIDC_ROLE: "viewer=staff;admin=cn=it,dc=example" }, { option: true }],

  // The desk knows Google and Entra ID by their addresses, which a provider on loopback lacks.
  omitsTime: [false, { option: true }],

  sso: async ({ page, roles, omitsTime }, use) => {
    const [held, folder] = [await reservePort(), mkdtempSync(join(tmpdir(), "reseller-desk-"))];
    const url = `http://127.0.0.1:${held.port}`;
    const accounts = {
      1: { preferred_username: "lead", groups: ["staff", "cn=it,dc=example"] },
      2: { email: "clerk@reseller.example", groups: ["admin"] },
    };
    const provider = await startProvider(`${url}/login/sso/callback`, accounts);
    await held.release();
    const env = {
      DESK_DATA_DIR: folder,
      DESK_PUBLIC_URL: url,
      DESK_OIDC_ISSUER: provider.issuer,
      DESK_OIDC_CLIENT_ID: provider.client.client_id,
      DESK_OIDC_CLIENT_SECRET: provider.client.client_secret,
      DESK_OIDC_NO_AUTH_TIME: String(omitsTime),
      ...roles,
    };
    const program = start(["serve"], env, held.port);
    await program.waitFor(/http:\S+/);
    async function answerAs(account) {
      await page.getByLabel("Account").fill(account);
      await page.getByRole("button", { name: "Continue" }).click();
    }
    async function signInAs(account, path = "/") {
      await page.context().clearCookies();
      await page.goto(url + path);
      await page.getByRole("link", { name: "Use single sign-on" }).click();
      await answerAs(account);
    }
    await use({ url, accounts, provider, answerAs, signInAs, run: (args) => run(args, { env }) });
    provider.stop();
    await program.stop();
    rmSync(folder, { recursive: true });
  },
});

test("the provider signs someone in, gives their role and confirms a change", async ({
  page,
  sso,
}) => {
  await sso.signInAs("1", "/settings/approvals");
  await expect(page.locator(".account")).toContainText(/lead\s*Admin/);
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByText("Confirm that it is you")).toBeVisible();

  await page.getByRole("link", { name: "Confirm with single sign-on" }).click();
  await sso.answerAs("1");
  await page.getByLabel("Most for one request").fill("900");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByText("Approval rules saved")).toBeVisible();

  sso.accounts[1].groups = ["staff"];
  await sso.signInAs("1", "/account");
  await expect(page.locator(".account")).toContainText(/lead\s*Viewer/);
  await expect(page.getByRole("link", { name: "Change password" })).toHaveCount(0);
});

test("no role, a refusal, a forged token or someone else's answer lets nobody in", async ({
  page,
  sso,
}) => {
  const isTurnedAway = async (words) => {
    await expect(page.getByRole("alert")).toContainText(words);
    await page.goto(`${sso.url}/account`);
    await expect(page).toHaveURL(/\/login\?next=/);
  };
  await sso.signInAs("2");
  await isTurnedAway("gives you no role");
  await sso.signInAs("nobody");
  await isTurnedAway("did not sign you in");

  sso.provider.forge = { groups: ["staff"] };
  await sso.signInAs("2");
  await isTurnedAway("did not work");
  sso.provider.forge = null;

  // A good code, brought back with another state, and then with its own once the attempt is over.
  await page.context().clearCookies();
  await page.goto(`${sso.url}/login/sso`);
  let answer = `${page.url()}?account=1`;
  while (!answer.startsWith(sso.url)) {
    const reply = await page.request.get(answer, { maxRedirects: 0 });
    answer = new URL(reply.headers().location, answer).href;
  }
  await page.goto(answer.replace(/state=[^&]+/, "state=other"));
  await isTurnedAway("did not work");
  await page.goto(answer);
  await isTurnedAway("not begun in this browser");

  sso.accounts[2].groups = ["staff"];
  await sso.signInAs("2");
  await expect(page.locator(".account")).toContainText("clerk@reseller.example");

  sso.provider.stop();
  await page.context().clearCookies();
  await page.goto(`${sso.url}/login/sso`);
  await isTurnedAway("did not work");
});

const undated = test.extend({ omitsTime: true });

undated(
  "with a provider that gives no time of sign-in, an app confirms a change",
  async ({ page, sso }) => {
    const askProvider = async (account = "1") => {
      await page.getByRole("link", { name: "Confirm with single sign-on" }).click();
      await sso.answerAs(account);
    };
    const saveRules = async (amount) => {
      await page.getByLabel("Most for one request").fill(amount);
      await page.getByRole("button", { name: "Save" }).click();
    };
    sso.provider.reissue = { auth_time: undefined };
    await sso.signInAs("1", "/account/second-factor");
    await expect(page.getByText("First confirm with single sign-on")).toBeVisible();
    await expect(page.locator("#key")).toHaveCount(0);
    const cookies = await page.context().cookies(sso.url);
    const headers = { cookie: cookies.map(({ name, value }) => `${name}=${value}`).join("; ") };
    const opensWithCopy = async () =>
      (await fetch(`${sso.url}/account`, { headers, redirect: "manual" })).ok;
    expect(await opensWithCopy()).toBe(true);

    await page.goto(`${sso.url}/settings/approvals`);
    await askProvider();
    await expect(page.getByText("Your provider cannot confirm that it is you")).toBeVisible();
    expect(await opensWithCopy()).toBe(false);
    const phone = await setUpSecondFactor(page);
    await saveRules("900");
    await expect(page.getByText("Approval rules saved")).toBeVisible();

    for (const code of [phone.code(30), phone.recoveryCodes[0]]) {
      await sso.signInAs("1", "/settings/approvals");
      await askProvider();
      await expect(page.locator("#notices")).toContainText("Enter a code from your authenticator");
      await page.getByLabel("Confirm with a code").fill(code);
      await saveRules(String(code.length));
      await expect(page.getByText("Approval rules saved")).toBeVisible();
    }

    sso.accounts[2].groups = sso.accounts[1].groups;
    await sso.signInAs("2", "/users/lead/reset");
    await askProvider("2");
    await setUpSecondFactor(page);
    await page.getByRole("button", { name: "Reset authenticator app" }).click();
    await expect(page.getByText("lead can now set up another")).toBeVisible();
    sso.run(["user", "reset-app", "clerk@reseller.example"]);
    await sso.signInAs("2", "/account");
    await expect(page.getByRole("link", { name: "Set it up" })).toBeVisible();
  },
);

test("a token counts only if it is ours and current, and too many groups take no role", async ({
  page,
  sso,
}) => {
  for (const claims of [
    { aud: ["desk", "project"] },
    { aud: ["desk", "project"], azp: "project" },
    { aud: "desk", azp: "project" },
    { aud: "project", azp: "desk" },
    { iss: "http://localhost:1" },
    { exp: 1 },
  ]) {
    sso.provider.reissue = claims;
    await sso.signInAs("1");
    await expect(page.getByRole("alert")).toContainText("did not work");
  }
  sso.provider.reissue = { aud: ["project", "desk"], azp: "desk", auth_time: 1 };
  await sso.signInAs("1", "/settings/approvals");
  await page.getByRole("link", { name: "Confirm with single sign-on" }).click();
  await sso.answerAs("1");
  await expect(page.locator("#notices")).toContainText("did not ask you to sign in again");
  sso.provider.reissue = { auth_time: undefined };
  await page.getByRole("link", { name: "Confirm with single sign-on" }).click();
  await sso.answerAs("1");
  await expect(page.locator("#notices")).toContainText("did not say when you signed in");

  sso.accounts[2].groups = sso.accounts[1].groups;
  delete sso.accounts[1].groups;
  sso.provider.reissue = { _claim_names: { groups: "src1" }, _claim_sources: { src1: {} } };
  await sso.signInAs("1");
  await expect(page.getByRole("alert")).toContainText("too many groups");
  await sso.signInAs("2", "/users");
  await expect(page.getByRole("row", { name: /^lead/ })).toContainText(/Admin\s*Active/);
});

for (const [name, claims] of Object.entries({
  "Entra ID": { roles: ["Desk.Admin"], auth_time: undefined },
  Google: { email: "IT@corp.example", email_verified: true, auth_time: undefined },
  Keycloak: { groups: ["desk-admins"], azp: "desk" },
})) {
  test.describe(name, () => {
    test.use({ roles: ROLES[name], omitsTime: "auth_time" in claims });

    test("the usual settings give an admin who can add a connection", async ({
      page,
      sso,
      sandbox,
    }) => {
      sso.accounts[1] = { preferred_username: "lead" };
      sso.provider.reissue = claims;
      await sso.signInAs("1", "/connections/new");
      await page.getByRole("link", { name: "Confirm with single sign-on" }).click();
      await sso.answerAs("1");
      if ("auth_time" in claims) await setUpSecondFactor(page);
      await page.getByLabel("Name", { exact: true }).fill("main");
      await page.getByLabel("Endpoint").fill(sandbox.endpoint);
      await page.getByLabel("SecretId").fill(sandbox.key_id);
      await page.getByLabel("SecretKey").fill(sandbox.secret);
      await page.getByRole("button", { name: "Test connection" }).click();
      await page.getByRole("button", { name: "Save and sync" }).click();
      await expect(page).toHaveURL(/\/c\/main/);
    });
  });
}
