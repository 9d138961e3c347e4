import { readFileSync } from "node:fs";
import { confirmIdentity, expect, test } from "../support/fixtures.js";
import { dollars } from "../support/pages.js";

const [ACCOUNTS, COMPANIES] = [400, 250];
test.use({ vendor: { accounts: ACCOUNTS, lines: 2000, isPaced: false } });

/** In units of 10⁻⁸. */
function exact(amount) {
  const [whole, fraction = ""] = amount.split(".");
  return BigInt(whole + fraction.padEnd(8, "0"));
}

test("a controller imports 400 accounts into 250 companies and closes the month @islands", async ({
  page,
  desk,
  hydrated,
}) => {
  test.slow();
  const step = (name) => page.getByRole("listitem").filter({ hasText: name });
  const follow = async (name) => {
    await page.goto(desk.url);
    await expect(step(name)).not.toContainText("Done");
    await step(name).getByRole("link").click();
  };
  const previewAndConfirm = async () => {
    await page.getByRole("button", { name: "Preview" }).click();
    await page.getByRole("button", { name: /^Make th/ }).click();
    await expect(page.getByText(/^The import made/)).toBeVisible();
  };
  const choose = (rows) => {
    const file = {
      name: "companies.csv",
      mimeType: "text/csv",
      buffer: Buffer.from(rows.join("\r\n")),
    };
    return page.getByLabel("File", { exact: true }).setInputFiles(file);
  };
  await desk.signInAs("admin");
  const month = "2026-10";
  desk.run(["sync", "--month", month]);

  await follow("business details");
  await page.locator("main [name=name]").fill("Fictional Partners");
  await page.locator("main [name=address]").fill("1 Example Road");
  await confirmIdentity(page);
  await page.getByRole("button", { name: "Save" }).click();
  await page.waitForURL(/settings$/);

  await follow("Group accounts");
  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "CSV" }).click();
  const exported = readFileSync(await (await download).path(), "utf8");
  const accounts = [...exported.matchAll(/,main,(\d+),/g)].map((match) => match[1]);
  expect(accounts).toHaveLength(ACCOUNTS);
  const nameOf = (index) => `Example G${1001 + (index % COMPANIES)} Ltd`;
  const rows = [
    "Company,Connection,Account,Address,Price list",
    ...accounts.map(
      (id, index) => `${nameOf(index)},main,${id},"2 Sample Street, Singapore",Standard`,
    ),
  ];
  await choose(rows.with(300, rows[300].replace(accounts[299], "2.00031E+11")));
  await page.getByRole("button", { name: "Preview" }).click();
  await expect(page.getByRole("row", { name: "301" })).toContainText("Format the column as text");
  await page.getByRole("link", { name: "Upload again" }).click();
  await choose(rows);
  await previewAndConfirm();

  await follow("Set your prices");
  await page.getByLabel("Or paste cells").fill("Price list\tPercent\nStandard\t100%");
  await previewAndConfirm();

  await follow("Bring in what is outstanding");
  const item = `${nameOf(0)},OLD-1041,01/09/2026,30/09/2026,USD,"12,000.00"`;
  await choose(["Company,Number,Date,Due,Currency,Amount", item]);
  await previewAndConfirm();
  await expect(page.getByRole("row", { name: nameOf(0) })).toContainText("$12,000.00");

  await page.goto(desk.url);
  await expect(page.locator(".checklist .badge", { hasText: "Done" })).toHaveCount(5);
  await follow("Close your first month");
  await hydrated();
  const issue = { name: `Issue ${COMPANIES} invoices` };
  await page.getByRole("link", issue).click();
  await page.getByRole("button", issue).click();
  const issued = `${COMPANIES} of ${COMPANIES}`;
  await expect(step("Review and issue")).toContainText(issued, { timeout: 60_000 });

  // Twice what the vendor billed its two accounts, rounded once.
  let billed = 0n;
  for (const id of [accounts[1], accounts[1 + COMPANIES]]) {
    billed += exact((await desk.api(`bills/${month}?customer=${id}`)).totals[0].total);
  }
  await page.goto(`${desk.url}/invoices?q=${encodeURIComponent(nameOf(1))}`);
  const total = dollars((2n * billed + 500_000n) / 1_000_000n);
  await expect(page.getByRole("row", { name: nameOf(1) })).toContainText(total);
  await page.goto(desk.url);
  await expect(page.getByText("Steps to your first invoice")).toHaveCount(0);
});
