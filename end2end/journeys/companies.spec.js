import { expect, test } from "../support/fixtures.js";

test("a clerk merges two companies, splits one off again and invoices a service", async ({
  page,
  desk,
  sandbox,
  hydrated,
}) => {
  test.slow();
  const [kept, gone] = await sandbox.customers();
  const press = async (role, name) => {
    await hydrated();
    await page.locator("main, dialog").getByRole(role, { name }).first().click();
  };
  await desk.signInAs("admin");
  await page.goto(`${desk.url}/settings/business`);
  await page.locator("main [name=name]").fill("Fictional Partners");
  await page.keyboard.press("Enter");
  await page.waitForURL(/settings$/);
  await desk.signInAs("finance");

  await page.goto(`${desk.url}/companies?q=${gone.uin}`);
  await press("link", gone.name);
  await page.waitForURL(/companies\/\d+$/);
  const oldAddress = page.url();
  await press("link", "Merge");
  await page.getByLabel("Any name, tax id or account").fill(String(kept.uin));
  await page.keyboard.press("Enter");
  await page.waitForURL(/find=/);
  await press("link", kept.name);
  await expect(page.getByText("A merge cannot be undone")).toBeVisible();

  const colleague = await page.context().newPage();
  await colleague.goto(`${oldAddress}/contacts/new`);
  await colleague.getByLabel("Name", { exact: true }).fill("Mei Example");
  await colleague.getByRole("button", { name: "Save" }).click();
  await expect(colleague.getByText("Saved Mei Example")).toBeVisible();
  await press("button", "Merge into");
  await expect(page.getByText("has been changed since you opened the form")).toBeVisible();
  await expect(page.getByText("get no invoices until you say so")).toBeVisible();
  await press("button", "Merge into");
  await expect(page.getByText("The two companies are now one")).toBeVisible();
  const heir = page.url();
  await page.goto(oldAddress);
  await expect(page).toHaveURL(heir);

  await press("link", `Split off · ${gone.name}`);
  await page.getByLabel("Name of the new company").fill(kept.name);
  await press("button", "Review");
  await expect(page.getByText("Another company has this name")).toBeVisible();
  await page.getByLabel("Name of the new company").fill("Spun Off Ltd");
  await press("button", "Review");
  await press("button", "Move the account");
  await expect(page.getByRole("heading", { name: "Spun Off Ltd" })).toBeVisible();

  await page.goto(`${desk.url}/search?q=spun`);
  await press("link", /^Spun Off Ltd$/);
  await page.goto(`${desk.url}/invoices`);
  await press("link", "New one-off invoice");
  await page.getByLabel("Any name, tax id or account").fill("spun");
  await page.keyboard.press("Enter");
  await page.waitForURL(/find=/);
  await press("link", "Spun Off Ltd");
  await page.getByLabel("Description").fill("Training");
  await page.getByLabel("Quantity").fill("1.5");
  await page.getByLabel("Unit price").fill("200");
  await press("button", "Add a line");
  await page.getByLabel("Description").nth(1).fill("Discount");
  await page.getByLabel("Unit price").nth(1).fill("-50");
  await page.keyboard.press("Enter");
  await page.waitForURL(/reviewing/);
  const review = page.url();
  await colleague.goto(review);
  await press("button", "Issue for $250.00");
  await page.waitForURL(/invoices\/INV/);
  await colleague.getByRole("button", { name: "Issue for $250.00" }).click();
  await expect(colleague).toHaveURL(page.url());

  await press("link", "Issue a credit note");
  await expect(page.getByText("Nothing more is owed on it")).toBeVisible();
  await expect(page.getByText("becomes a draft again")).toHaveCount(0);
});
