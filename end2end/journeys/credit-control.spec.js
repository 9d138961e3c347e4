import { readFileSync } from "node:fs";
import { confirmIdentity, expect, test } from "../support/fixtures.js";
import { cents, review, untilShown } from "../support/pages.js";

const ALLOCATE = "AllocateCustomerCredit";

async function gained(sandbox, { uin, credit_total }) {
  return cents((await sandbox.customer(uin)).credit_total) - cents(credit_total);
}

test("a large allocation waits until a second person approves it", async ({
  page,
  desk,
  sandbox,
  hydrated,
}) => {
  const [customer] = await sandbox.customers();
  await desk.signInAs("admin");
  await page.getByRole("link", { name: "Settings" }).click();
  await hydrated();
  await page.getByRole("link", { name: "Edit Approval rules" }).click();
  await page.getByLabel("Most for one request").fill("1,000");
  await confirmIdentity(page);
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByText("over $1,000.00 at once")).toBeVisible();

  await page.goto(`${desk.customerUrl(customer.uin)}/allocate`);
  await review(page, "2500", "Annual prepayment");
  await page.getByRole("button", { name: "Ask for approval to add $2,500.00" }).click();
  await expect(page.locator("#outcome")).toContainText("Waiting for approval");
  await page.getByRole("link", { name: "Open the request" }).click();
  await expect(page.getByText("This is your own request")).toBeVisible();
  await expect(page.getByRole("button", { name: /Approve|Reject/ })).toHaveCount(0);
  expect(await sandbox.callsOf(ALLOCATE)).toEqual([]);

  await desk.signInAs("approver");
  await page.getByRole("link", { name: "Approvals 1" }).click();
  await hydrated();
  await page.getByRole("link", { name: customer.name }).click();
  await expect(page.getByRole("row", { name: "Total credit" })).toContainText("$12,500.00");
  await page.getByLabel("Comment").fill("Bank slip seen");
  await page.getByRole("button", { name: `Approve: add $2,500.00 to ${customer.name}` }).click();
  await expect(page.locator("#notices")).toContainText("Added $2,500.00");
  await expect(page.getByText("Nothing is waiting for approval")).toBeVisible();
  await page.goto(desk.customerUrl(customer.uin));
  await expect(page.getByText("Approved by approver. “Bank slip seen”")).toBeVisible();
  expect(await gained(sandbox, customer)).toBe(250000n);
});

test("a bulk upload is corrected, previewed, sent and downloaded, and warns the second time", async ({
  page,
  desk,
  sandbox,
  javaScriptEnabled,
}) => {
  const [first, second] = await sandbox.customers();
  const upload = async (amount) => {
    const text = `\uFEFF十月预付款\r\n备注\t客户UIN\t金额\r\n预付\t${first.uin}\t${amount}\r\n退回\t${second.uin}\t(20)\r\n`;
    const buffer = Buffer.from(text, "utf16le");
    await page
      .getByLabel("File", { exact: true })
      .setInputFiles({ name: "十月.csv", mimeType: "text/csv", buffer });
    await page.getByRole("button", { name: "Preview" }).click();
  };
  await desk.signInAs("finance");
  await page.getByRole("link", { name: "Bulk credit" }).click();
  await page.getByRole("link", { name: "New bulk allocation" }).click();
  await upload("1,200");
  await expect(page.getByRole("row", { name: "3 1,200" })).toContainText("thousands or decimals");
  await expect(page.getByRole("button", { name: /Add|Reclaim/ })).toHaveCount(0);

  await page.getByRole("link", { name: "Upload again" }).click();
  await upload("1,200.00");
  await expect(page.getByRole("row", { name: first.name })).toContainText("+$1,200.00");
  expect(await sandbox.callsOf(ALLOCATE)).toEqual([]);
  await page.getByRole("button", { name: "Add $1,200.00 and reclaim $20.00" }).click();
  await untilShown(page, javaScriptEnabled, "Every row was applied");
  expect([await gained(sandbox, first), await gained(sandbox, second)]).toEqual([120000n, -2000n]);

  const downloading = page.waitForEvent("download");
  await page.getByRole("link", { name: "CSV", exact: true }).click();
  const result = readFileSync(await (await downloading).path(), "utf8");
  expect(result).toMatch(new RegExp(`${second.uin},-20.00,退回,.+,Applied,`));

  await page.goto(`${desk.url}/c/main/batches/new`);
  await upload("1200");
  await expect(page.getByRole("alert")).toContainText("were uploaded before");
  expect(await sandbox.callsOf(ALLOCATE)).toHaveLength(2);
});

test("an approver settles an unknown outcome from the evidence", async ({
  page,
  desk,
  sandbox,
  javaScriptEnabled,
}) => {
  const [customer] = await sandbox.customers();
  await desk.signInAs("finance");
  await page.goto(`${desk.customerUrl(customer.uin)}/allocate`);
  await review(page, "100", "Reply will be lost");
  await sandbox.inject(ALLOCATE, "lose_reply_and_remark", 1);
  await page.getByRole("button", { name: "Add $100.00" }).click();
  await expect(page.locator("#outcome")).toContainText("Do not enter it again");

  await desk.signInAs("approver");
  await page.getByRole("link", { name: "Needs attention 1" }).click();
  await untilShown(page, javaScriptEnabled, "Needs a decision");
  await page.getByRole("link", { name: "See the evidence" }).click();
  await expect(page.locator(".stat", { hasText: "Total credit now" })).toContainText("$10,100.00");
  await expect(page.getByRole("row", { name: "+$100.00" })).toBeVisible();
  await page.getByLabel("It did not apply").check();
  await page.getByLabel("Reason").fill("The total matches");
  await page.getByRole("button", { name: "Record the outcome" }).click();
  await expect(page.locator(".notice.bad")).toContainText("Too early");
  await page.getByLabel("It applied").check();
  await page.getByRole("button", { name: "Record the outcome" }).click();
  await expect(page.getByText("Every outcome is known")).toBeVisible();

  await page.goto(desk.customerUrl(customer.uin));
  await expect(page.getByRole("row", { name: "+$100.00" })).toContainText(
    "decided by approver. “The total matches”",
  );
  expect([await gained(sandbox, customer), (await sandbox.callsOf(ALLOCATE)).length]).toEqual([
    10000n,
    1,
  ]);
});

test("a top-up rule waits while paused, then tops up and clears the alert", async ({
  page,
  desk,
  sandbox,
  hydrated,
}) => {
  const low = (await sandbox.customers())[4];
  await desk.signInAs("approver");
  await page.getByRole("link", { name: "Top-ups" }).click();
  await page.getByRole("button", { name: "Pause all top-ups" }).click();
  await expect(page.getByRole("button", { name: "Resume all top-ups" })).toBeVisible();
  await page.goto(desk.customerUrl(low.uin));
  await hydrated();
  await page.getByRole("link", { name: "Set up automatic top-up" }).click();
  await page.getByLabel("falls below").fill("90,000");
  await page.getByLabel("Top it up to").fill("100,000");
  await page.getByLabel("At most this much").fill("9,000");
  await page.getByLabel("Reason").fill("Contract");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("would be on hold");
  await page.getByRole("button", { name: "by up to $9,000.00 a month" }).click();
  await expect(page.getByText("Paused", { exact: true })).toBeVisible();
  const alertsAbout = async (text) => {
    await page.goto(`${desk.url}/alerts`);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Alerts");
    return page.getByRole("row", { name: low.name }).filter({ hasText: text }).count();
  };
  await expect.poll(() => alertsAbout("less than 10%")).toBe(1);
  expect(await sandbox.callsOf(ALLOCATE)).toEqual([]);

  await page.getByRole("link", { name: "Top-ups" }).click();
  await page.getByRole("button", { name: "Resume all top-ups" }).click();
  // That page also tells of the cap, so it must have arrived before the alerts are opened.
  await expect(page.getByRole("button", { name: "Pause all top-ups" })).toBeVisible();
  await expect.poll(() => gained(sandbox, low)).toBe(900000n);
  await expect.poll(() => alertsAbout("cap has been reached")).toBe(1);
  expect(await alertsAbout("less than 10%")).toBe(0);

  await page.getByRole("link", { name: "Top-ups" }).click();
  await hydrated();
  await page.getByRole("link", { name: `Edit ${low.name}` }).click();
  await page.getByRole("button", { name: "Remove the rule" }).click();
  await expect(page.getByRole("link", { name: "Set up automatic top-up" })).toBeVisible();
});
