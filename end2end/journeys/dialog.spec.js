import { expect, test } from "../support/fixtures.js";
import { review } from "../support/pages.js";

const ALLOCATE = "AllocateCustomerCredit";

test.beforeEach(async ({ page, desk, sandbox, hydrated }) => {
  const [{ uin }] = await sandbox.customers();
  await desk.signInAs("finance");
  await page.goto(desk.customerUrl(uin));
  await hydrated();
  await page.getByRole("link", { name: "Allocate credit" }).click();
});

test("the second half of a double click does not confirm @islands", async ({ page, sandbox }) => {
  await review(page, "5000", "Clicked twice");
  await page.getByRole("button", { name: "Add $5,000.00" }).hover();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await page.getByRole("button", { name: "Back" }).click();
  await expect(page.getByLabel("Reason")).toHaveValue("Clicked twice");
  expect(await sandbox.callsOf(ALLOCATE)).toEqual([]);
});

test("a confirmation on its way cannot seem to be cancelled @islands", async ({
  page,
  sandbox,
}) => {
  await review(page, "10", "Slow vendor");
  await sandbox.inject(ALLOCATE, "hang", 1);
  await sandbox.inject("QueryCreditAllocationHistory", { error: "InternalError" });
  await page.getByRole("button", { name: "Add $10.00" }).click();
  await expect(page.getByText("Waiting for the answer")).toBeVisible();
  await page.getByText("Cancel", { exact: true }).click({ force: true });
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toBeVisible();
  await expect(page.locator("#outcome")).toContainText("Do not enter it again");
});

test("after a lost answer, trying again moves credit once @islands", async ({ page, sandbox }) => {
  const longWord = "x".repeat(200);
  await review(page, "10", longWord);
  const loseAnswer = (route) => route.fetch().then(() => route.abort());
  await page.route("**/actions/move-credit", loseAnswer, { times: 1 });
  await page.getByRole("button", { name: "Add $10.00" }).click();
  await expect(page.getByRole("alert")).toContainText("safe to try again");
  await page.getByRole("button", { name: "Add $10.00" }).click();
  await expect(page.getByText("Added $10.00")).toBeVisible();
  expect(await sandbox.callsOf(ALLOCATE)).toHaveLength(1);

  const history = page.getByRole("group", { name: "Timeline" });
  await expect(history).toContainText(longWord);
  expect(await history.evaluate((table) => table.scrollWidth - table.clientWidth)).toBe(0);
});
