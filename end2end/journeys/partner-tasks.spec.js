import { confirmIdentity, expect, test } from "../support/fixtures.js";
import { cents, describeCustomer, review, untilShown } from "../support/pages.js";

const KESTREL = { name: "Kestrel Ltd", email: "it@kestrel.example", phone: "5550 0142" };
const THEIR_PASSWORD = "Kestrel&42!";

const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();
const press = (page, name) => page.getByRole("button", { name }).click();

async function requireApprovalAbove(page, desk, threshold) {
  await desk.signInAs("admin");
  await page.goto(`${desk.url}/settings/approvals`);
  await page.getByLabel("Most for one request").fill(threshold);
  await confirmIdentity(page);
  await press(page, "Save");
  await expect(page.getByText("Approval rules saved")).toBeVisible();
}

test("a customer's account is opened, past two refusals and a lost reply", async ({
  page,
  desk,
  sandbox,
}) => {
  const confirm = async (code) => {
    await page.getByLabel("SMS code").fill(code);
    await page.getByLabel("Password for the customer").fill(THEIR_PASSWORD);
    await page.getByLabel("Password again").fill(THEIR_PASSWORD);
    await press(page, "Open an account for Kestrel Ltd");
  };
  await desk.signInAs("finance");
  await follow(page, "Customers");
  await follow(page, "New customer");
  await expect(page.getByRole("option", { name: /\(\+86\)/ })).toHaveCount(0);
  await describeCustomer(page, KESTREL);
  await page.getByLabel("Remark").fill("Net 30");
  await page.getByLabel("First credit").fill("1,500");
  await press(page, "Send the code and continue");
  await expect(page.getByLabel("Reason for the credit")).toHaveAttribute("aria-invalid", "true");
  await page.getByLabel("Reason for the credit").fill("Opening credit");
  await press(page, "Send the code and continue");

  await expect(page.getByText("sent to +852 55500142")).toBeVisible();
  await page.goBack();
  await expect(page.getByLabel("Email")).toHaveValue(KESTREL.email);
  await page.goto(`${desk.url}/c/main/customers/new`);
  await follow(page, KESTREL.name);
  await press(page, "Send another code");
  await expect(page.getByText("A code has just gone to this number")).toBeVisible();
  await confirm("654321");
  await expect(page.getByLabel("SMS code")).toHaveAccessibleDescription(
    /does not accept this code/,
  );
  await expect(page.getByLabel("Password for the customer")).toHaveValue("");

  await sandbox.inject("CreateAccount", { error: "FailedOperation.MailIsRegistered" }, 1);
  await confirm("123456");
  await expect(page.getByLabel("Email")).toHaveAccessibleDescription(/already has this address/);
  await expect(page.getByLabel("Remark")).toHaveValue("Net 30");
  await page.getByLabel("Email").fill("cloud@kestrel.example");
  await press(page, "Send the code and continue");

  await sandbox.inject("CreateAccount", "lose_reply", 1);
  await confirm("123456");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Kestrel Ltd");
  await expect(page.locator("#notices")).toContainText("Added $1,500.00 to Kestrel Ltd");
  await expect(page.getByRole("group", { name: "Timeline" })).toContainText(
    "Joined as a new customer",
  );
  const made = (await sandbox.customers()).filter(({ name }) => name === KESTREL.name);
  expect(made).toMatchObject([{ remark: "Net 30", credit_total: "1500.00" }]);
  expect(await sandbox.callsOf("SendVerifyCode")).toHaveLength(1);
  expect(await sandbox.callsOf("CreateAccount")).toHaveLength(3);
});

test("someone who is invited applies and is approved, and another is rejected", async ({
  page,
  desk,
  sandbox,
  hydrated,
}) => {
  await desk.signInAs("finance");
  await follow(page, "Onboarding");
  await hydrated();
  await follow(page, "Invite a customer");
  await page.getByRole("textbox", { name: "Email" }).fill(KESTREL.email);
  await press(page, "Send the invitation");
  const invitation = page.getByRole("group", { name: "Invitations" }).getByRole("row").last();
  await expect(invitation).toContainText("Not used yet");

  await sandbox.acceptInvitation(KESTREL.email, KESTREL.name);
  await page.reload();
  await expect(invitation).toContainText("Applied");
  await hydrated();
  await page
    .getByRole("link", { name: /^Review/ })
    .first()
    .click();
  await press(page, "Reject");
  await expect(page.getByLabel("Reason, if you reject")).toHaveAttribute("aria-invalid", "true");
  await page.getByLabel("Reason, if you reject").fill("No contract");
  await press(page, "Reject");
  await expect(page.locator("#notices")).toContainText("Rejected the application");

  await hydrated();
  await follow(page, "Review: Kestrel Ltd");
  await press(page, "Approve Kestrel Ltd");
  await expect(page.locator("#notices")).toContainText("Approved Kestrel Ltd");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Kestrel Ltd");
  await follow(page, "Onboarding");
  await expect(invitation).toContainText("Joined");
  expect(await sandbox.customers()).toHaveLength(9);
});

test("a suspension waits for a second person, and then shows on every list", async ({
  page,
  desk,
  sandbox,
  hydrated,
}) => {
  const [{ uin, name }] = await sandbox.customers();
  await requireApprovalAbove(page, desk, "5000");
  await desk.signInAs("finance");
  await page.goto(desk.customerUrl(uin));
  await hydrated();
  await follow(page, "Suspend");
  await page.getByLabel("Reason").fill("Two bills overdue");
  await page.getByLabel("The customer's name").fill("Somebody else");
  await press(page, `Ask for approval: Suspend ${name}`);
  await expect(page.getByText("This is not the customer's name")).toBeVisible();
  await page.getByLabel("The customer's name").fill(name);
  await press(page, `Ask for approval: Suspend ${name}`);
  await expect(page.locator("#outcome")).toContainText("waiting for approval");
  expect(await sandbox.callsOf("ForceQN")).toEqual([]);

  await desk.signInAs("approver");
  await page.getByRole("link", { name: "Approvals 1" }).click();
  await hydrated();
  await follow(page, name);
  await expect(page.getByText(`This stops the running services of ${name}`)).toBeVisible();
  await expect(
    page.getByText("deletes their pay-as-you-go data after at most 15 days"),
  ).toBeVisible();
  await press(page, `Approve: suspend ${name}`);
  await expect(page.locator("#notices")).toContainText(`Suspended ${name}`);
  expect((await sandbox.customer(uin)).suspended).toBe(true);

  for (const list of [
    "c/main/customers",
    "c/main/vouchers?show=customers",
    "approvals?show=ended",
  ]) {
    await page.goto(`${desk.url}/${list}`);
    await expect(page.locator("tbody tr", { hasText: "Suspended" })).toContainText(name);
  }
  await page.goto(desk.customerUrl(uin));
  await expect(page.getByText(/deletes their pay-as-you-go data by .*\d{4}/)).toBeVisible();
  await expect(page.getByRole("group", { name: "Timeline" })).toContainText(
    "Suspended: Two bills overdue",
  );
  await hydrated();
  await follow(page, "Add a note");
  await page.getByRole("textbox", { name: "Note" }).fill("They promised to pay.\nCall on Monday.");
  await press(page, "Save");
  await expect(page.getByText("Call on Monday.")).toBeVisible();
});

test("a sub-reseller's pool is allocated with approval, and a lost reply goes to a person", async ({
  page,
  desk,
  sandbox,
  hydrated,
  javaScriptEnabled,
}) => {
  const [{ name, credit_total }] = await sandbox.subResellers();
  await requireApprovalAbove(page, desk, "5000");
  await desk.signInAs("finance");
  await follow(page, "Sub-resellers");
  await untilShown(page, javaScriptEnabled, name);
  await follow(page, name);
  await hydrated();
  await follow(page, "Allocate credit");
  await review(page, "8000", "Quarterly prepayment");
  await expect(page.getByRole("row", { name: "Total credit" })).toContainText("$58,000.00");
  await press(page, `Ask for approval to add $8,000.00 to ${name}`);
  await expect(page.locator("#outcome")).toContainText("Waiting for approval");

  await sandbox.inject("AllocateCreditPool", "lose_reply", 1);
  await desk.signInAs("approver");
  await page.getByRole("link", { name: "Approvals 1" }).click();
  await hydrated();
  await follow(page, name);
  await press(page, `Approve: add $8,000.00 to ${name}`);
  await expect(page.locator("#outcome")).toContainText("An approver decides from the totals");
  await hydrated();
  await follow(page, "Allocate credit");
  await review(page, "800", "Entered again by mistake");
  await press(page, `Add $800.00 to ${name}`);
  await expect(page.locator("#outcome")).toContainText("has not moved yet");
  await page.getByRole("link", { name: "Needs attention 1" }).click();
  await untilShown(page, javaScriptEnabled, "Needs a decision");
  await follow(page, "See the evidence");
  await expect(page.locator("#findings .figure")).toHaveText([
    "$50,000.00",
    "$58,000.00",
    "$58,000.00",
  ]);
  const settleUrl = page.url();
  await expect(page.getByRole("group", { name: /sends the changes that wait/ })).toContainText(
    "+$800.00",
  );
  await press(page, "Cancel this change");
  await expect(page.getByText("No credit was moved").first()).toBeVisible();
  await page.goto(settleUrl);
  await page.getByLabel("It applied").check();
  await page.getByLabel("Reason").fill("The totals match");
  await press(page, "Record the outcome");
  await expect(page.getByText("Recorded as applied")).toBeVisible();

  const [after] = await sandbox.subResellers();
  expect(cents(after.credit_total) - cents(credit_total)).toBe(800000n);
  expect(await sandbox.callsOf("AllocateCreditPool")).toHaveLength(1);
});

test("the search box leads to a page and to a customer, from anywhere", async ({
  page,
  desk,
  sandbox,
  hydrated,
  javaScriptEnabled,
}) => {
  const [{ uin, name }] = await sandbox.customers();
  await desk.signInAs("viewer");
  for (const [typed, found] of [
    ["vouch", "Vouchers"],
    [uin, name],
  ]) {
    await hydrated();
    await page.getByRole("searchbox", { name: "Search" }).fill(typed);
    if (!javaScriptEnabled) await page.keyboard.press("Enter");
    const results = page.locator(javaScriptEnabled ? "#suggestions" : "#search-results");
    // An account's company has its name too, and is listed further down.
    const others = page.locator("a:not([href^='/companies/'])");
    const link = results.getByRole("link", { name: found }).and(others);
    await expect(link).toBeVisible();
    if (javaScriptEnabled) await page.keyboard.press("ArrowDown");
    else await link.focus();
    await page.keyboard.press("Enter");
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(found);
  }
});
