// Steps that several journeys take.

export async function signIn(page, url, username, password) {
  await page.goto(`${url}/login`);
  await page.locator("[name=username]").fill(username);
  await page.locator("[name=password]").fill(password);
  await page.keyboard.press("Enter");
  await page.locator(".sidebar").waitFor();
}

/** Fills the open credit form and asks for the review. */
export async function review(page, amount, reason) {
  await page.getByLabel("Amount (USD)").fill(amount);
  await page.getByLabel("Reason").fill(reason);
  await page.getByRole("button", { name: "Review" }).click();
}

/** An amount with at most two decimals, as a whole number. */
export function cents(amount) {
  const [whole, fraction = ""] = amount.split(".");
  return BigInt(whole + fraction.padEnd(2, "0"));
}

export function dollars(cents) {
  return `$${(cents / 100n).toLocaleString("en-US")}.${String(cents % 100n).padStart(2, "0")}`;
}

/** Pastes a table whose first row is for this customer, and returns the path of its preview. */
async function preview(page, url, customerPath, rest) {
  await page.goto(`${url}/c/demo/batches/new`);
  await page.locator("[name=cells]").fill(`UIN\tAmount\n${customerPath.split("/").pop()}\t${rest}`);
  await page.locator("[name=reason]").fill("Prepayment received");
  await page.keyboard.press("Enter");
  await page.waitForURL(/RB-/);
  return new URL(page.url()).pathname;
}

/** Every page of the demo that an admin can open, by name. */
export async function demoPages(page, url) {
  const link = async (path, selector, position = 0) => {
    await page.goto(url + path);
    return page.locator(selector).nth(position).getAttribute("href");
  };
  const customer = await link("/c/demo/top-ups", "tbody th a");
  const bill = await link(customer, "main a[href*='/bills/']", 1);
  const month = bill.replace(/\/\d+$/, "");
  const uin = customer.split("/").pop();
  const monthName = month.split("/").pop();
  const ownBills = `/c/demo-customer/own-bills/${monthName}`;
  return {
    overview: "/c/demo",
    customers: "/c/demo/customers",
    "no-match": "/c/demo/customers?q=nobody",
    customer,
    remark: `${customer}?edit=remark`,
    allocate: `${customer}/allocate`,
    reclaim: `${customer}/reclaim`,
    bills: "/c/demo/bills",
    "unread-month": "/c/demo/bills/2020-01",
    "closed-month": `${month}?by=product`,
    "customer-bill": `${bill}?product=Cloud+Virtual+Machine`,
    "bill-lines": `${month}/lines`,
    "bill-line": await link(`${month}/lines`, "tbody a"),
    "bill-checks": `${month}/checks`,
    backfill: "/c/demo/bills/backfill",
    "vendor-figures": `${bill}/vendor`,
    "vendor-days": `${bill}/vendor?show=days&check=${monthName}-01`,
    "bill-files": `${month}/files`,
    "bill-file": `${month}/files?customer=${uin}&file=lines`,
    "own-overview": "/c/demo-customer",
    "own-summary": `${ownBills}?by=tag`,
    "own-lines": `${ownBills}/lines`,
    "own-files": `${ownBills}/files`,
    costs: "/c/demo-customer/costs",
    "link-key": "/connections/demo-customer/link",
    batches: "/c/demo/batches",
    "new-batch": "/c/demo/batches/new",
    "batch-problems": await preview(page, url, customer, "1.200\n8E+11\t5"),
    "batch-preview": await preview(page, url, customer, "6,000.00"),
    batch: await link("/c/demo/batches", "tbody a"),
    "top-ups": "/c/demo/top-ups",
    "top-up-rule": `${customer}/top-up`,
    approvals: "/approvals",
    "approve-rule": await link("/approvals", "tbody a"),
    "approve-change": await link("/approvals", "tbody a", 1),
    attention: "/attention",
    settle: await link("/attention", "tbody a[href$='/settle']"),
    alerts: "/alerts",
    thresholds: "/c/demo/thresholds/customers",
    settings: "/settings",
    company: "/settings/company",
    policy: "/settings/approvals",
    "mail-server": "/settings/mail",
    "add-channel": "/settings/channels/new/webhook",
    users: "/users",
    "add-user": "/users/new",
    "edit-user": "/users/finance/edit",
    connections: "/connections",
    "add-connection": "/connections/new",
    "edit-connection": "/connections/demo/edit",
    "remove-connection": "/connections/demo/remove",
    audit: "/audit",
    "not-found": "/nowhere",
  };
}
