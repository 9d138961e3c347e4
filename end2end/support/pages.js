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

/** Every page of the demo that an admin can open, by name. */
export async function demoPages(page, url) {
  await page.goto(`${url}/c/demo`);
  const customer = await page.locator(".activity a").nth(1).getAttribute("href");
  await page.goto(url + customer);
  const bill = await page.locator("main a[href*='/bills/']").nth(1).getAttribute("href");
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
    "bill-lines": bill,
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
