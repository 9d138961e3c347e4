import { confirmIdentity, expect, test as base } from "../support/fixtures.js";

const test = base.extend({
  /** An admin's steps, by the words on the screen. */
  admin: async ({ page, desk, sandbox }, use) => {
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    await desk.signInAs("admin");
    await use({
      press,
      follow: (name) => page.getByRole("link", { name, exact: true }).last().click(),
      open: (name) => page.locator(".sidebar").getByRole("link", { name }).click(),
      tick: (name) => page.getByRole("checkbox", { name }).check(),
      type: (name, text) => page.getByRole("textbox", { name, exact: true }).fill(text),
      row: (name) => page.getByRole("row", { name }),
      isTold: (text) => expect(page.locator("#notices")).toContainText(text),
      async connect(name, kind, signature) {
        await page.goto(`${desk.url}/connections/new`);
        await page.getByLabel("Name").fill(name);
        await page.getByLabel(kind).check();
        await page.getByLabel("SecretId").fill(sandbox.key_id);
        await page.getByLabel("SecretKey").fill(sandbox.secret);
        await page.getByLabel("Endpoint").fill(sandbox.endpoint);
        await confirmIdentity(page);
        await expect(page.getByRole("combobox")).toHaveCount(signature ? 1 : 0);
        if (signature) await page.getByRole("combobox").selectOption(signature);
        await press("Test connection");
        await expect(page.getByText("The connection works")).toBeVisible();
        await press("Save and sync");
      },
    });
  },
});

test("a zone's project is set up with resources, members, quotas and a directory", async ({
  page,
  admin: { connect, open, follow, press, tick, type, row, isTold },
  javaScriptEnabled,
}) => {
  await connect("zone", "Tencent enterprise zone");
  await open("Projects");
  await follow("Create project");
  if (javaScriptEnabled) {
    await expect(async () => {
      await type("Name", "Payments");
      await expect(page.locator(".problem")).toBeVisible({ timeout: 2000 });
    }).toPass();
  }
  await type("Name", "Checkout");
  if (javaScriptEnabled) await expect(page.getByText("This name is free")).toBeVisible();
  await press("Create project");
  await isTold("Project created");

  await follow("Storefront");
  await page.getByLabel("Region").selectOption("Hong Kong");
  await press("Show");
  await follow("All");
  await press("Move");
  await page.getByLabel("Checkout").check();
  await press("Review");
  await expect(page.getByText("3 resources will move")).toBeVisible();
  await press("Move resources");
  await isTold("ins-web07, ins-web08, ins-web09");

  await open("Projects");
  await follow("Checkout");
  await follow("Members");
  await follow("Add members");
  for (const name of ["night-shift", "contractor", "ReadOnly"]) await tick(name);
  await press("Add members");
  await isTold("Not done: contractor");
  await expect(row("night-shift")).toContainText("ReadOnly");

  await follow("Quotas");
  await follow("Add quota");
  await follow("Cloud Virtual Machine");
  await type("Limit", "3");
  await press("Add quota");
  await expect(row("Cloud Virtual Machine")).toContainText("100%");
  await follow("Import quotas");
  const table = "Product,Sub-product,Item,Limit\nCloud Block Storage,SSD,Space,500\n";
  const file = { name: "quotas.csv", mimeType: "text/csv", buffer: Buffer.from(table) };
  await page.locator("[name=file]").setInputFiles(file);
  await page.locator("main form button").click();
  await press("Set 1 quota");
  await expect(row("Space")).toContainText("0 / 500 GB");
  await follow("Apply for more: Cloud Virtual Machine, Checkout");
  await type("Limit wanted", "12");
  await type("Reason", "The winter sale");
  await press("Apply for quota");
  await expect(row("Cloud Virtual Machine")).toContainText("12");

  await open("Directories");
  await follow("Add inside: Singapore");
  await type("Name", "Jurong");
  await press("Add directory");
  await follow("Jurong");
  await follow("Add projects");
  await tick("Checkout");
  await press("Add projects");
  await isTold("Checkout");
  await follow("Retail");
  await follow("Resources");
  await expect(row("ins-web08")).toContainText("Checkout");

  await open("Quota pressure");
  await expect(async () => {
    await press("Refresh");
    await expect(row("Checkout")).toContainText("3 / 3", { timeout: 2000 });
  }).toPass();
  await row("Checkout").getByRole("link").click();
  await follow("Delete project");
  await expect(page.getByRole("link", { name: "Move its 3 resources out" })).toBeVisible();
});

test("a late check of a name does not wipe the sent form's error @islands", async ({
  page,
  desk,
  hydrated,
  admin: { follow, press, type },
}) => {
  await page.goto(`${desk.url}/c/main/projects`);
  await hydrated();
  await follow("Create project");
  const heldChecks = [];
  await page.route(/\?name=/, (route) => heldChecks.push(route));
  await type("Name", " ");
  await expect.poll(() => heldChecks.length).toBe(1);
  await press("Create project");
  await expect(page.getByText("Fill this in")).toBeVisible();

  await heldChecks[0].continue();
  await (await heldChecks[0].request().response()).finished();
  // Nothing marks the moment at which the page drops an answer, so it is given time.
  await page.waitForTimeout(500);
  await expect(page.getByText("Fill this in")).toBeVisible();
});

test("public projects look the same through either API, and a lost reply is not resent", async ({
  page,
  desk,
  sandbox,
  admin: { connect, open, follow, press, type, row, isTold },
}) => {
  await page.goto(`${desk.url}/c/main/projects`);
  await expect(row("Migration2024")).toContainText("Disabled");
  await follow("Create project");
  await type("Name", "Training");
  await sandbox.inject("AddProject", "lose_reply", 1);
  await press("Create project");
  await isTold("It is not certain whether this was saved");
  await expect(row("Training")).toContainText("Enabled");
  expect(await sandbox.callsOf("AddProject")).toHaveLength(1);

  await connect("old", "Tencent Cloud API 2.0", "HmacSHA1");
  await expect(page.locator("#balance")).toContainText("$");
  await open("Projects");
  await follow("Edit Training");
  await type("Description (optional)", "For new staff");
  await press("Edit project");
  await expect(row("Training")).toContainText("For new staff");
  await follow("Disable: Training");
  await press("Disable project");
  await expect(row("Training")).toContainText("Disabled");
  await follow("Enable: Training");
  await press("Enable project");
  await expect(row("Training")).toContainText("Enabled");
  expect((await sandbox.callsOf("StopProject"))[0].body).toContain("HmacSHA1");
});

test("Kingsoft's resources are tagged, and a quota under pressure is applied for", async ({
  page,
  admin: { connect, open, follow, press, tick, type, row, isTold },
}) => {
  await connect("kingsoft", "Kingsoft Cloud", "1.0");
  await open("Tags");
  await follow("Create tag");
  await type("Key", "env");
  await type("Value", "load test");
  await press("Create tag");
  await expect(page.getByText("with no spaces or commas")).toBeVisible();
  await type("Value", "load-test");
  await press("Create tag");
  await isTold("env: load-test");

  await open("Resources");
  await tick("kec-web-1");
  await tick("kec-new-1");
  await press("Change tags");
  await page.getByRole("radio", { name: "Detach" }).check();
  await tick("env: load-test");
  await press("Review");
  await expect(page.getByText("That would change nothing")).toBeVisible();
  await follow("Back");
  await expect(page.getByRole("checkbox", { name: "env: load-test" })).toBeChecked();
  await page.getByRole("radio", { name: "Attach" }).check();
  await press("Review");
  await expect(page.getByText("One tag will be taken off")).toBeVisible();
  await press("Change tags");
  await isTold("Tags changed");
  await expect(row("kec-web-1").locator(".badge")).toHaveCount(3);
  await expect(row("kec-web-1")).toContainText("env: load-test");

  await open("Quota pressure");
  await expect(async () => {
    await press("Refresh");
    await expect(row("46 / 50")).toBeVisible({ timeout: 2000 });
  }).toPass();
  await row("46 / 50").getByRole("link").click();
  await page.waitForURL(/KEC/);
  await row("46 / 50").getByRole("link").click();
  await type("Limit wanted", "500");
  await type("Reason", "Two more shops");
  await press("Apply for quota");
  await expect(page.getByText("The vendor allows at most 200")).toBeVisible();
  await type("Limit wanted", "80");
  await press("Apply for quota");
  await isTold("Quota application sent");
  await page.getByLabel("Status").selectOption("Waiting");
  await press("Show");
  await row("Waiting").getByRole("link").click();
  await expect(page.getByText("Two more shops")).toBeVisible();
});
