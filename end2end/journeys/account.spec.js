import { setUpSecondFactor } from "../support/authenticator.js";
import { expect, PASSWORD, test } from "../support/fixtures.js";

const NEW = "plums under the stairs";

test.use({ secondFactorFor: "writers", colorScheme: "dark" });

test("a clerk sets up an app, signs in with it, and looks after their account", async ({
  page,
  browser,
  server,
}) => {
  const press = (name, on = page) => on.getByRole("button", { name }).click();
  async function givePassword(on, password) {
    await on.goto(`${server.url}/account`);
    await on.getByLabel("Username").fill("clerk");
    await on.getByLabel("Password").fill(password);
    await press("Sign in", on);
  }
  async function giveCode(on, code) {
    await on.getByLabel("Code from your app").fill(code);
    await press("Sign in", on);
  }
  server.run(["user", "add", "clerk", "--role", "finance", "--password-stdin"], PASSWORD);
  await givePassword(page, PASSWORD);
  const phone = await setUpSecondFactor(page);
  expect([phone.app.issuer, phone.app.label]).toEqual(["Reseller Desk", "clerk"]);
  await expect(page.getByText("Unused recovery codes: 10")).toBeVisible();

  const laptop = await (await browser.newContext()).newPage();
  await givePassword(laptop, PASSWORD);
  await giveCode(laptop, phone.code(900));
  await expect(laptop.getByRole("alert")).toContainText("This code is wrong");
  await giveCode(laptop, phone.code(30));
  await expect(laptop.getByRole("heading", { name: "My account" })).toBeVisible();
  await page.reload();
  await press("Sign out there");
  await expect(page.getByText("Signed out there.")).toBeVisible();
  await laptop.reload();
  await expect(laptop).toHaveURL(/\/login/);

  await page.getByRole("link", { name: "Change password" }).click();
  await page.getByLabel("Current password").fill(PASSWORD);
  await page.getByLabel("New password").fill(NEW);
  await page.getByLabel("Password again").fill(NEW);
  await press("Change password");
  await expect(page.getByText("Your password is changed.")).toBeVisible();
  await givePassword(laptop, NEW);
  await giveCode(laptop, phone.recoveryCodes[4]);
  await expect(laptop.getByText("Unused recovery codes: 9")).toBeVisible();

  await laptop.getByRole("link", { name: "Create token" }).click();
  await laptop.getByLabel("Name", { exact: true }).fill("Monthly report");
  await laptop.getByLabel("Your password, or a code").fill(NEW);
  await press("Create token", laptop);
  const headers = { authorization: `Bearer ${await laptop.locator("#secret").innerText()}` };
  const status = async () =>
    (await fetch(`${server.url}/api/v1/connections/none/customers`, { headers })).status;
  expect(await status()).toBe(404);
  await press("I have copied it", laptop);
  await expect(laptop.getByRole("row", { name: "Monthly report" })).toContainText("Read only");
  await press("Revoke Monthly report", laptop);
  await expect(laptop.getByText("Revoked Monthly report.")).toBeVisible();
  expect(await status()).toBe(401);
  await laptop.context().close();
});
