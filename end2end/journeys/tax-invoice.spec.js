import { execFileSync } from "node:child_process";
import { expect, PASSWORD, test } from "../support/fixtures.js";

test("a business registers for tax, and invoices a company on a tiered price list", async ({
  page,
  desk,
  sandbox,
  hydrated,
}) => {
  test.slow();
  const [customer] = await sandbox.customers();
  const press = async (role, name) => {
    await hydrated();
    await page.getByRole(role, { name }).first().click();
  };
  const field = (label) => page.getByLabel(label, { exact: true });
  const save = async (said) => {
    const button = page.getByRole("button", { name: /^Save/ });
    await button.click();
    // A review may say the same, so it has to be gone first.
    await expect(button).toHaveCount(0);
    await expect(page.getByText(said).first()).toBeVisible();
  };
  await desk.signInAs("admin");
  await press("link", "Settings");
  await press("link", "Add a tax code");
  await field("Tax code").fill("SR");
  await field("Name on invoices").fill("GST");
  await page.locator("[name=percent]").fill("9");
  await save("GST at 9%");
  await press("link", "Edit Name, address and tax");
  await field("Legal name").fill("Fictional Partners");
  await field("Address").fill("1 Fictional Quay");
  await field("Tax id").fill("M0-0000000-0");
  await field("Home currency").selectOption("SGD");
  await page.getByLabel("Registered for tax").check();
  await field("Default tax code").selectOption("SR");
  await field("Your password").fill(PASSWORD);
  await save("SGD · Registered for tax");

  await press("link", "Month close");
  await page.waitForURL(/close\/\d/);
  const close = page.url();
  desk.run(["sync", "--month", close.split("/").pop()]);
  await press("link", "Prices");
  await press("link", "Add a price list");
  await field("Name").fill("Volume");
  await save("0 companies have it");
  await press("link", "Add a rule");
  await field("Percent").fill("10");
  await page.getByText("Tiers, for a larger monthly total").click();
  await field("Tier 1: above").fill("1");
  await page.keyboard.press("Enter");
  await expect(field("Tier 1: percent")).toHaveAttribute("aria-invalid", "true");
  await field("Tier 1: percent").fill("5");
  await page.keyboard.press("Enter");
  await save("above $1.00, plus 5%");

  await page.goto(close);
  const row = page.getByRole("row", { name: customer.name });
  await expect(row).toContainText("No address");
  await press("link", "Enter the SGD rate");
  await field("SGD for 1 USD").fill("1.35");
  await page.keyboard.press("Enter");
  await expect(page.getByText(/becomes SGD.1,350/)).toBeVisible();
  await save("1 USD = 1.35 SGD");
  await press("link", "Companies");
  await press("link", customer.name);
  await press("link", "Edit Billing details");
  await field("Address").fill("2 Example Street");
  await field("Tax id").fill("FICTIONAL-1");
  await field("Price list").selectOption("Volume");
  await save("Billing details saved");

  await page.goto(close);
  await expect(row).toContainText("Ready to issue");
  await press("link", customer.name);
  await expect(page.getByText("Price list Volume").first()).toBeVisible();
  await press("button", /^Issue for/);
  await expect(page.getByRole("heading", { name: "Tax invoice INV-2026-00001" })).toBeVisible();
  const download = page.waitForEvent("download");
  await press("link", "PDF");
  const text = String(execFileSync("pdftotext", [await (await download).path(), "-"]));
  const parts = ["M0-0000000-0", "FICTIONAL-1", "Volume discount", "GST at 9%", "1.35 SGD"];
  expect(parts.filter((part) => !text.replaceAll(/\s+/g, " ").includes(part))).toEqual([]);

  await press("link", "Invoices");
  await expect(page.getByRole("row", { name: "INV-2026-00001" })).toContainText("Unpaid");
});
