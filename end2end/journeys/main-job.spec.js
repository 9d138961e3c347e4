import { expect, test } from "../support/fixtures.js";
import { cents, dollars, review } from "../support/pages.js";

test("a clerk finds a customer, moves credit, edits a remark and reads the bill", async ({
  page,
  desk,
  sandbox,
  hydrated,
  javaScriptEnabled,
}) => {
  const [{ uin, name, credit_total, credit_available }] = await sandbox.customers();
  const [total, available] = [cents(credit_total), cents(credit_available)];
  const totalAtVendor = async () => cents((await sandbox.customer(uin)).credit_total);
  const link = (name) => page.getByRole("link", { name, exact: true });
  await desk.signInAs("finance");

  await test.step("search", async () => {
    await link("Customers").click();
    await expect(page.locator("tbody tr")).toHaveCount(8);
    await hydrated();
    if (javaScriptEnabled) {
      await page.keyboard.press("/");
      await page.keyboard.type(name.toUpperCase());
    } else {
      await page.getByRole("searchbox").fill(name.toUpperCase());
      await page.keyboard.press("Enter");
    }
    await expect(page.locator("tbody tr")).toHaveCount(1);
    await expect(page).toHaveURL(/\?q=/);
    await link(name).click();
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
  });

  await test.step("allocate", async () => {
    await hydrated();
    await link("Allocate credit").click();
    await review(page, "1,000.50", "Prepayment received");
    const figures = page.locator(".form-card").getByRole("row", { name: "Available credit" });
    await expect(figures.getByRole("cell")).toHaveText([
      dollars(available),
      dollars(available + 100050n),
    ]);
    await expect(page.getByRole("dialog")).toHaveCount(javaScriptEnabled ? 1 : 0);
    expect(await totalAtVendor()).toBe(total);
    await page.getByRole("button", { name: `Add $1,000.50 to ${name}` }).click();
    await expect(page.getByText(`Added $1,000.50 to ${name}.`)).toBeVisible();
    expect(await totalAtVendor()).toBe(total + 100050n);
  });

  await test.step("reclaim", async () => {
    await hydrated();
    await link("Reclaim credit").click();
    await review(page, " $20 ", "Entered too much");
    await page.getByRole("button", { name: `Reclaim $20.00 from ${name}` }).click();
    await expect(page.getByText(`Reclaimed $20.00 from ${name}.`)).toBeVisible();
    expect(await totalAtVendor()).toBe(total + 98050n);
    await expect(page.locator("#credit")).toContainText(dollars(total + 98050n));
    await expect(page.getByRole("row", { name: "Entered too much" })).toContainText("finance");
    await expect(page.getByRole("row", { name: "Opening credit" })).toContainText(
      "vendor's console",
    );
    expect(await sandbox.callsOf("AllocateCustomerCredit")).toHaveLength(2);
  });

  await test.step("edit the remark", async () => {
    const remark = '月结 <b>net 30</b> & "firm"';
    await hydrated();
    await link("Edit remark").click();
    await page.getByRole("textbox", { name: "Remark" }).fill(remark);
    await expect(page).toHaveURL(desk.customerUrl(uin) + (javaScriptEnabled ? "" : "?edit=remark"));
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.getByText("Remark saved.")).toBeVisible();
    await expect(page.locator("#remark")).toContainText(remark);
    expect((await sandbox.customer(uin)).remark).toBe(remark);
  });

  await test.step("read last month's bill", async () => {
    await link("Bills").click();
    await link("Previous month").click();
    await expect(link("Next month")).toHaveAttribute("href");
    const month = page.url().split("/").at(-1);
    desk.run(["sync", "--month", month]);
    await page.reload();
    await expect(page.getByText("Incomplete")).toHaveCount(0);
    const row = page.locator("#groups").getByRole("row", { name });
    await expect(row).toContainText("Matched");
    const listed = await row.getByRole("link").last().innerText();
    await row.getByRole("link", { name }).click();
    await expect(page.getByRole("columnheader", { name: "List price" })).toBeVisible();
    await expect(page.locator(".figure").first()).toHaveText(listed);

    const { totals } = await desk.api(`bills/${month}?customer=${uin}`);
    const [whole, fraction] = totals[0].total.split(".");
    const rounded = (BigInt(whole + fraction.padEnd(8, "0")) + 500_000n) / 1_000_000n;
    expect(rounded).toBeGreaterThan(0n);
    expect(listed).toBe(dollars(rounded));
  });
});
