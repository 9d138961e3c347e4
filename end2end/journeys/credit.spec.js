import { expect, PASSWORD, test } from "../support/fixtures.js";
import { cents, review } from "../support/pages.js";

const ALLOCATE = "AllocateCustomerCredit";

test("bad input is explained beside its field and stays in the form", async ({
  page,
  desk,
  sandbox,
  hydrated,
}) => {
  const [{ uin }] = await sandbox.customers();
  await desk.signInAs("finance");
  await page.goto(desk.customerUrl(uin));
  await hydrated();

  await page.getByRole("link", { name: "Edit remark" }).click();
  const [remark, longRemark] = [page.getByRole("textbox", { name: "Remark" }), "长".repeat(201)];
  await remark.fill(longRemark);
  await page.keyboard.press("Enter");
  await expect(remark).toHaveAccessibleDescription(/Use at most 200 characters/);
  await expect(remark).toHaveValue(longRemark);

  await page.getByRole("link", { name: "Allocate credit" }).click();
  const [amount, reason] = [page.getByLabel("Amount (USD)"), '"><img src=x onerror=alert(1)>'];
  for (const [typed, why] of [
    ["1e9", /without an exponent/],
    ["0", /other than zero/],
    ["0.001", /at most two decimals/],
    ["abc", /in digits/],
    ["1,50", /two ways/],
    ["-5", /Reclaim credit/],
    ["<script>alert(1)</script>", /in digits/],
  ]) {
    await review(page, typed, reason);
    await expect(amount).toHaveAccessibleDescription(why);
    await expect(amount).toHaveValue(typed);
    await expect(amount).toBeFocused();
    await expect(page.getByLabel("Reason")).toHaveValue(reason);
  }
  expect(await sandbox.callsOf(ALLOCATE)).toEqual([]);
  expect(await sandbox.callsOf("ModifyClientRemark")).toEqual([]);
});

test("a remark that the vendor has refused twice is sent a third time", async ({
  page,
  desk,
  sandbox,
  hydrated,
}) => {
  const [{ uin }] = await sandbox.customers();
  await desk.signInAs("finance");
  await page.goto(desk.customerUrl(uin));
  await hydrated();
  await page.getByRole("link", { name: "Edit remark" }).click();
  await page.getByRole("textbox", { name: "Remark" }).fill("Net 30");
  await sandbox.inject("ModifyClientRemark", { status: 429 }, 2);
  const key = page.locator("#remark [name=form_key]");
  for (let tries = 0; tries < 2; tries++) {
    const spent = await key.inputValue();
    await page.getByRole("textbox", { name: "Remark" }).press("Enter");
    await expect(key).not.toHaveValue(spent);
  }
  await page.getByRole("textbox", { name: "Remark" }).press("Enter");
  await expect(page.getByText("Remark saved.")).toBeVisible();
});

test("reclaiming everything warns, and going back keeps the input", async ({
  page,
  desk,
  sandbox,
}) => {
  const [{ uin, credit_available }] = await sandbox.customers();
  await desk.signInAs("finance");
  await page.goto(`${desk.customerUrl(uin)}/reclaim`);
  await review(page, credit_available, "Contract ended");
  await expect(page.getByRole("alert")).toContainText("with no available credit");
  await page.getByRole("button", { name: "Back" }).click();
  await expect(page.getByLabel("Amount (USD)")).toHaveValue(credit_available);
  expect(await sandbox.callsOf(ALLOCATE)).toEqual([]);
});

test("a form sent after the session ended comes back after signing in", async ({
  page,
  desk,
  sandbox,
  hydrated,
}) => {
  const [{ uin }] = await sandbox.customers();
  await desk.signInAs("finance");
  await page.goto(desk.customerUrl(uin));
  await hydrated();
  await page.getByRole("link", { name: "Allocate credit" }).click();
  await page.getByLabel("Reason").waitFor();
  await page.context().clearCookies();
  await review(page, "75", "Before lunch");
  await expect(page.getByRole("alert")).toContainText("Your session had ended");
  await page.getByLabel("Username").fill("finance");
  await page.getByLabel("Password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Reason")).toHaveValue("Before lunch");
});

test("a lost reply is shown as unknown, then settles by itself @islands", async ({
  page,
  desk,
  sandbox,
}) => {
  const [{ uin, credit_total }] = await sandbox.customers();
  await desk.signInAs("finance");
  await page.goto(`${desk.customerUrl(uin)}/allocate`);
  await review(page, "100", "Reply will be lost");
  await sandbox.inject(ALLOCATE, "lose_reply", 1);
  await sandbox.inject("QueryCreditAllocationHistory", { error: "InternalError" });
  await page.getByRole("button", { name: "Add $100.00" }).click();
  await expect(page.locator("#outcome")).toContainText("Do not enter it again");
  const row = page.getByRole("row", { name: "Reply will be lost" });
  await expect(row).toContainText("Outcome unknown");

  await sandbox.clearFaults();
  await expect(row).toContainText("Applied");
  await expect(page.locator("#outcome")).toContainText("Added $100.00");
  await expect(row).toHaveCount(1);
  expect(cents((await sandbox.customer(uin)).credit_total)).toBe(cents(credit_total) + 10000n);
  expect(await sandbox.callsOf(ALLOCATE)).toHaveLength(1);
});

test("with the vendor down, pages show the mirror and say so", async ({ page, desk, sandbox }) => {
  const [{ uin, name }] = await sandbox.customers();
  await desk.signInAs("viewer");
  await sandbox.inject("*", { status: 503 });
  await page.goto(desk.customerUrl(uin));
  await expect(async () => {
    await page.getByRole("button", { name: "Refresh" }).click();
    await expect(page.getByText("may be out of date")).toBeVisible({ timeout: 1000 });
  }).toPass();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
  await expect(page.locator("#credit")).toContainText("$10,000.00");
  await expect(page.getByRole("link", { name: /Allocate credit|Edit remark/ })).toHaveCount(0);
});
