import { execFileSync } from "node:child_process";
import { expect, test } from "../support/fixtures.js";
import { cents, dollars } from "../support/pages.js";

test("a clerk prices and closes a month, records a payment and corrects a mistake", async ({
  page,
  desk,
  sandbox,
  hydrated,
}) => {
  test.slow();
  const [first, abroad] = await sandbox.customers();
  const press = async (role, name) => {
    await hydrated();
    await page.getByRole(role, { name }).first().click();
  };
  const stat = (label) => page.locator(".stat").filter({ hasText: label }).locator(".figure");
  await desk.signInAs("admin");
  await page.goto(`${desk.url}/settings/business`);
  await page.locator("main [name=name]").fill("Fictional Partners");
  await page.keyboard.press("Enter");
  await page.waitForURL(/settings$/);
  await desk.signInAs("finance");
  await press("link", "Month close");
  await page.waitForURL(/close\/\d/);
  const close = page.url();
  const month = close.split("/").pop();
  desk.run(["sync", "--month", month]);

  await press("link", "Prices");
  await press("link", "Add a rule");
  await page.getByLabel("Percent", { exact: true }).fill("ten");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("Enter a number in digits");
  await page.getByLabel("Percent", { exact: true }).fill("100");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("row", { name: first.name })).toContainText("+$");
  await page.getByRole("button", { name: "Save the rule" }).click();
  await expect(page.getByRole("row", { name: "All products" })).toContainText("plus 100%");

  await press("link", "Companies");
  await press("link", abroad.name);
  await press("link", "Edit Billing details");
  await page.getByLabel("Billing currency").selectOption("JPY");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByText("Billing details saved")).toBeVisible();
  await page.goto(close);
  await expect(page.getByRole("row", { name: abroad.name })).toContainText("No rate from USD");
  await press("link", "Enter the JPY rate");
  await page.getByLabel("JPY for 1 USD").fill("150");
  await page.keyboard.press("Enter");
  await expect(page.getByText(/becomes JPY.150,000/)).toBeVisible();
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("row", { name: abroad.name })).toContainText("Ready to issue");

  // Twice the vendor's price, whose eight decimals are rounded once.
  const bill = (await desk.api(`bills/${month}?customer=${first.uin}`)).totals[0].total;
  const [whole, fraction] = bill.split(".");
  const total = (2n * BigInt(whole + fraction.padEnd(8, "0")) + 500_000n) / 1_000_000n;
  await press("link", first.name);
  await press("button", `Issue for ${dollars(total)}`);
  await expect(page.getByRole("heading", { name: "Invoice INV-2026-00001" })).toBeVisible();
  const invoice = page.url();
  const download = page.waitForEvent("download");
  await press("link", "PDF");
  const text = execFileSync("pdftotext", ["-layout", await (await download).path(), "-"]);
  expect(String(text).replaceAll(/USD\s/g, "$")).toContain(dollars(total));
  expect(String(text)).not.toContain("$");

  await page.goto(close);
  await press("link", /^Issue \d invoices/);
  await page.getByRole("button", { name: /^Issue \d invoices/ }).click();
  await expect(page.getByText(/^Issued \d invoices/)).toBeVisible();
  await expect(page.getByRole("listitem").filter({ hasText: "Review and issue" })).toContainText(
    "Done",
  );
  expect(desk.run(["close", "--connection", "main", "--month", month])).toBe("");

  await press("link", "Receivables");
  await press("link", first.name);
  await press("link", "Record a payment");
  await page.getByLabel("Amount received").fill("9,999,999");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("more than they owe");
  await page.getByLabel("Amount received").fill("10");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("status").first()).toContainText("in the vendor's console");
  await expect(stat("Outstanding")).toHaveText(dollars(total - cents("10")));

  await press("link", "Reverse $10.00");
  await page.getByLabel("Reason").fill("Another customer's transfer");
  await page.keyboard.press("Enter");
  await expect(stat("Outstanding")).toHaveText(dollars(total));

  await page.goto(invoice);
  await press("link", "Issue a credit note");
  await page.getByLabel("Amount before tax").fill("5");
  await page.getByLabel("Reason").fill("Outage on the 12th");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: `Credit $5.00 to ${first.name}` }).click();
  await press("link", "Corrects INV-2026-00001");
  await press("link", "Record a payment");
  await page.getByRole("button", { name: "Record a payment" }).click();
  await expect(page.getByText(`Recorded ${dollars(total - cents("5"))}`)).toBeVisible();
  await expect(page.getByRole("row", { name: "INV-2026-00001" }).first()).toContainText("Settled");
});
