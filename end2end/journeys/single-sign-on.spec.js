import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test as base } from "../support/fixtures.js";
import { reservePort } from "../support/nginx.js";
import { start } from "../support/program.js";
import { startProvider } from "../support/provider.js";

const test = base.extend({
  sso: async ({ page }, use) => {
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
      DESK_OIDC_ROLE: "viewer=staff;admin=cn=it,dc=example",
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
    await use({ url, accounts, provider, answerAs, signInAs });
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
