import { readFileSync } from "node:fs";
import { expect, test } from "../support/fixtures.js";

async function downloaded(page, link) {
  const [download] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return readFileSync(await download.path(), "utf8")
    .trim()
    .split("\r\n");
}

test("from the trend chart to one line, and out as a file", async ({ page, desk }) => {
  await desk.signInAs("viewer");
  await page.getByRole("link", { name: "Bills", exact: true }).click();
  const previous = await page.getByRole("link", { name: "Previous month" }).getAttribute("href");
  const month = previous.split("/").at(-1);
  desk.run(["sync", "--month", month]);
  await page.reload();

  await test.step("a bar shows its value on hover and on focus, and leads to its month", async () => {
    const bar = page.getByRole("group", { name: "Twelve months" }).locator(`a[href="${previous}"]`);
    const readout = bar.locator(".readout");
    await expect(readout).toBeHidden();
    await bar.hover();
    await expect(readout).toBeVisible();
    await page.mouse.move(0, 0);
    await bar.focus();
    await page.keyboard.press("Shift+Tab");
    await page.keyboard.press("Tab");
    await expect(readout).toBeVisible();
    const amount = (await readout.textContent()).split(": ")[1];
    await page.keyboard.press("Enter");
    await expect(page).toHaveURL(desk.url + previous);
    await expect(page.locator(".figure").first()).toHaveText(amount);
  });

  await test.step("a product leads to who bought it, and their net to its lines", async () => {
    const groups = page.locator("#groups");
    await groups.getByRole("link", { name: "Product", exact: true }).click();
    await groups.getByRole("link", { name: "Cloud Virtual Machine" }).click();
    await expect(page.locator(".chip")).toHaveText("Product: Cloud Virtual Machine");
    const net = groups.locator("tbody tr").first().getByRole("link").last();
    const amount = await net.innerText();
    await net.click();
    await expect(page.getByLabel("Product", { exact: true }).first()).toHaveValue(
      "Cloud Virtual Machine",
    );
    await expect(page.locator(".figure").first()).toHaveText(amount);
  });

  await test.step("a chosen column is shown and exported", async () => {
    await page.locator(".filters summary").click();
    await page.getByRole("checkbox", { name: "Transaction ID" }).check();
    await page.getByRole("button", { name: "Apply" }).click();
    await expect(page.getByRole("columnheader", { name: "Transaction ID" })).toBeVisible();
    const rows = await downloaded(page, page.getByRole("link", { name: "CSV" }));
    expect(rows[0]).toContain("Transaction ID");
    expect(rows.length - 1).toBe(await page.locator("tbody tr").count());
  });

  await test.step("one line has every field, and exports alone", async () => {
    const row = page.locator("tbody tr").first();
    const id = (await row.innerText()).match(/\d{23}/)[0];
    const net = (await row.getByRole("cell").last().textContent()).replace(/[$,]/g, "");
    await row.getByRole("link").click();
    await expect(page.getByText("Component code")).toBeVisible();
    const [headings, line, ...more] = await downloaded(
      page,
      page.getByRole("link", { name: "CSV" }),
    );
    expect(more).toEqual([]);
    expect(headings).toContain("Component code");
    expect(line).toContain(id);
    expect(line).toContain(`,${net.replace("−", "-")},`);
  });
});

test("an admin backfills an older month", async ({ page, desk }) => {
  await desk.signInAs("admin");
  await page.getByRole("link", { name: "Bills", exact: true }).click();
  for (let earlier = 0; earlier < 3; earlier += 1) {
    const previous = page.getByRole("link", { name: "Previous month" });
    await page.goto(desk.url + (await previous.getAttribute("href")));
  }
  const old = page.url();
  await expect(page.getByText("This month has not been read yet")).toBeVisible();
  await page.getByRole("link", { name: "Read older months" }).first().click();
  await expect(page.getByLabel("Back to")).toHaveValue(old.split("/").at(-1));
  await page.getByRole("button", { name: "Start reading" }).click();
  await expect(page.getByText("One more month will be read.")).toBeVisible();
  await expect(async () => {
    await page.goto(old);
    await expect(page.locator(".stat .badge").first()).toHaveText("Closed", { timeout: 500 });
  }).toPass();
});
