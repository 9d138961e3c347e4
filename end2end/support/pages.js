// Steps that several journeys take.
import { expect } from "@playwright/test";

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

/** Without scripts a page does not follow the background work by itself. */
export async function untilShown(page, javaScriptEnabled, text) {
  await expect(async () => {
    if (!javaScriptEnabled) await page.reload();
    await expect(page.getByText(text).first()).toBeVisible({ timeout: 1000 });
  }).toPass({ timeout: 60_000 });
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

async function previewQuotas(page, projectUrl) {
  await page.goto(`${projectUrl}/quotas/import`);
  const rows = ["Cloud Virtual Machine\t20", "TencentDB for Redis\t3", "Mainframe\t1", "SSD\t1.5"];
  await page.locator("[name=cells]").fill(["Product\tLimit", ...rows].join("\n"));
  await page.locator("main form button").click();
  await page.waitForURL(/import\/./);
  return new URL(page.url()).pathname;
}

/** Pastes the rows, whose cells have semicolons between them, and returns the path of the preview. */
async function previewImport(page, url, subject, rows) {
  await page.goto(`${url}/import/${subject}`);
  await page.locator("[name=cells]").fill(rows.join("\n"));
  await page.locator("main form button").click();
  await page.waitForURL(/import\/[a-z-]+\/./);
  return new URL(page.url()).pathname;
}

/** Fills the first step of a new customer's form. */
export async function describeCustomer(page, { name, email, phone }) {
  await page.locator("[name=name]").fill(name);
  await page.locator("[name=email]").fill(email);
  await page.locator("[name=country]").selectOption("HK");
  await page.locator("[name=phone]").fill(phone);
  await page.locator("[name=industry]").selectOption({ index: 1 });
}

async function signUp(page, url) {
  await page.goto(`${url}/c/demo/customers/new`);
  const [name, email] = ["Kestrel Analytics Ltd", "it@kestrel-analytics.example"];
  await describeCustomer(page, { name, email, phone: "5550 0142" });
  await page.locator("main form button").click();
  await page.waitForURL(/sign-ups/);
  return new URL(page.url()).pathname;
}

/** Every page of the demo that an admin can open, by name. */
export async function demoPages(page, url) {
  const link = async (path, selector, position = 0) => {
    await page.goto(url + path);
    return page.locator(selector).nth(position).getAttribute("href", { timeout: 30_000 });
  };
  const customer = await link("/c/demo/top-ups", "tbody th a");
  const bill = await link(customer, "main a[href*='/bills/']", 1);
  const month = bill.replace(/\/\d+$/, "");
  const uin = customer.split("/").pop();
  const monthName = month.split("/").pop();
  const ownBills = `/c/demo-customer/own-bills/${monthName}`;
  const [zone, kingsoft] = ["/c/demo-enterprise", "/c/demo-kingsoft"];
  const project = `${zone}/projects/pr-1`;
  const move = `${project}/move?id=p_cvm/1/ins-web01&id=p_clb/1/lb-front01`;
  const retag = `${kingsoft}/tags/change?kind=kec&id=kec-web-1&id=kec-new-1`;
  const suspended = await link("/c/demo/customers?filter=suspended", "tbody th a");
  const subReseller = await link("/c/demo/sub-resellers", "tbody th a");
  await page.goto(`${url}/close`);
  const close = new URL(page.url()).pathname;
  const closed = await link(close, ".month-picker > a");
  const company = await link("/receivables?show=overdue", "tbody th a");
  const group = await link("/companies?q=harbour", "tbody th a");
  const moveAccount = await link(group, "a[href$='/move']");
  const overdue = await link(company, "tbody th a[href*='/invoices/']");
  const changed = await link(`${closed}?show=changed`, "tbody th a[href*='/invoices/']");
  const priceList = await link("/prices", "tbody a[href*='/price-lists/']");
  const directory = `${zone}/directories/org-1`;
  const member = await link(`${project}/members`, "tbody a[href*='/members/']");
  const directoryMember = await link(`${directory}/members`, "tbody a[href*='/members/']");
  await page.goto(url + company);
  const companyName = await page.locator("h1").innerText();
  const removalOf = (path) => path.replace(/(\d+)$/, "remove?id=$1");
  return {
    overview: "/c/demo",
    customers: "/c/demo/customers",
    "no-match": "/c/demo/customers?q=nobody",
    customer,
    remark: `${customer}?edit=remark`,
    allocate: `${customer}/allocate`,
    reclaim: `${customer}/reclaim`,
    "new-note": `${customer}/notes/new`,
    suspend: `${customer}/suspend`,
    suspended,
    resume: `${suspended}/resume`,
    search: "/search?q=pre",
    "new-customer": "/c/demo/customers/new",
    "sign-up": await signUp(page, url),
    onboarding: "/c/demo/onboarding",
    invite: "/c/demo/onboarding/invite/sub_reseller",
    applicant: await link("/c/demo/onboarding", "a[href*='/applicants/sub_reseller/']"),
    "reclaim-pool": `${subReseller}/reclaim`,
    "sub-resellers": "/c/demo/sub-resellers",
    "sub-reseller": subReseller,
    "indirect-customers": `${subReseller}?show=customers`,
    "allocate-pool": `${subReseller}/allocate`,
    vouchers: "/c/demo/vouchers",
    "expiring-vouchers": "/c/demo/vouchers?show=expiring",
    "voucher-totals": "/c/demo/vouchers?show=customers",
    "customer-vouchers": await link("/c/demo/vouchers?show=expiring", "tbody td a"),
    voucher: await link("/c/demo/vouchers?status=Used", "tbody th a"),
    "own-vouchers": "/c/demo-customer/vouchers",
    discounts: "/c/demo/discounts?code=StandardPolicy2026",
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
    close,
    "closed-invoices": closed,
    "issue-all": `${close}/issue`,
    "email-all": `${closed}/email`,
    "exchange-rate": `${close}/rates/USD/CNY`,
    "held-up-draft": await link(`${close}?show=blocked`, "tbody tr:has-text('differs') th a"),
    draft: await link(`${close}?show=ready`, "tbody th a[href*='/drafts/']"),
    invoices: "/invoices",
    invoice: changed,
    "bill-change": await link(close, "a[href*='/changes/']"),
    "email-invoice": `${overdue}/email`,
    "credit-note": `${overdue}/credit`,
    "record-payment": `${overdue}/payment`,
    "reverse-payment": await link(changed, "a[href$='/reverse']"),
    margin: close.replace("close", "c/demo/margin"),
    prices: "/prices",
    price: await link("/prices", "tbody a[href*='/prices/']"),
    "new-rule": "/prices/new/rule",
    "new-minimum": "/prices/new/minimum",
    "new-item": "/prices/new/item",
    "price-list": priceList,
    "new-price-list": "/price-lists/new",
    "rename-price-list": `${priceList}/edit`,
    receivables: "/receivables",
    payments: close.replace("close", "receivables"),
    companies: "/companies",
    company,
    "company-details": `${company}/edit`,
    group,
    "new-company": "/companies/new",
    "new-contact": `${group}/contacts/new`,
    contact: await link(group, ".contacts a"),
    "merge-suggestions": "/companies/suggestions",
    "merge-choice": `${group}/merge`,
    "merge-preview": await link("/companies/suggestions", "a[href*='/merge']"),
    "move-choice": moveAccount,
    "move-account": await link(moveAccount, "a.choice"),
    "split-account": await link(group, "a[href$='/split']"),
    "one-off-choice": "/new-invoice",
    "one-off": `${group}/invoice`,
    "import-companies": "/import/companies",
    "companies-preview": await previewImport(page, url, "companies", [
      "Company;Connection;Account;Address;Price list;Notes",
      `${companyName};demo;${uin};1 Example Road;Platinum;From the old system`,
      "Example Holdings;;;2 Example Road;;",
    ]),
    "import-prices": "/import/prices",
    "prices-preview": await previewImport(page, url, "prices", [
      "Company;Price list;Percent;Above",
      `${companyName};;-60;`,
      ";Platinum;5;",
      ";Platinum;-2.5;10,000",
    ]),
    "import-open-items": "/import/open-items",
    "open-items-preview": await previewImport(page, url, "open-items", [
      "Company;Number;Date;Due;Currency;Amount",
      `${companyName};OLD-1041;2025-08-31;2025-09-30;USD;12,000.00`,
      `${companyName};DEP-7;2025-09-15;;EUR;-3,000.00`,
    ]),
    "how-to-pay": "/settings/how-to-pay",
    numbering: "/settings/numbering",
    "new-tax-code": "/settings/new-tax-code",
    "tax-code": await link("/settings", "a[href*='/tax-codes/']"),
    logo: "/settings/logo",
    "account-names": "/settings/accounts",
    "invoice-email": "/settings/invoice-email/en",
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
    business: "/settings/business",
    policy: "/settings/approvals",
    "mail-server": "/settings/mail",
    "add-channel": "/settings/channels/new/webhook",
    "public-projects": "/c/demo/projects",
    "switch-project": await link("/c/demo/projects", "a[href$='/switch']"),
    "legacy-overview": "/c/demo-legacy",
    "zone-overview": zone,
    projects: `${zone}/projects`,
    "new-project": `${zone}/projects/new?name=Storefront`,
    resources: project,
    "edit-project": `${project}/edit`,
    "blocked-project": `${project}/delete`,
    move,
    "move-review": `${move}&to=pr-2&review=true`,
    "move-in": `${project}/move-in`,
    members: `${project}/members`,
    "add-members": `${project}/members/add`,
    member,
    "remove-members": removalOf(member),
    quotas: `${project}/quotas`,
    "change-quota": `${project}/quotas/change?key=p_cvm%23%23%23`,
    "apply-for-more": `${project}/quotas/apply?key=p_cvm%23%23%23`,
    "delete-quotas": `${project}/quotas/delete?id=p_clb%23%23%23`,
    "add-quota": `${project}/quotas/add?level=p_cvm&level=sp_cvm_s5`,
    "import-quotas": `${project}/quotas/import`,
    "quota-preview": await previewQuotas(page, url + project),
    "project-applications": `${project}/applications`,
    directories: `${zone}/directories`,
    "new-directory": `${zone}/directories/new?in=org-1`,
    directory,
    "edit-directory": `${directory}/edit`,
    "delete-directory": `${zone}/directories/org-3/delete`,
    "file-projects": `${directory}/file`,
    "unfile-projects": `${directory}/unfile?id=pr-2`,
    "directory-resources": `${directory}/resources`,
    "directory-quotas": `${directory}/quotas`,
    "directory-members": `${directory}/members`,
    "add-directory-members": `${directory}/members/add`,
    "directory-member": directoryMember,
    "remove-directory-members": removalOf(directoryMember),
    pressure: "/pressure",
    "quota-products": `${kingsoft}/quotas`,
    "product-quotas": `${kingsoft}/quotas/KEC`,
    "apply-for-quota": await link(`${kingsoft}/quotas/KEC`, "tbody a"),
    applications: `${kingsoft}/applications`,
    application: await link(`${kingsoft}/applications`, "tbody a"),
    tags: `${kingsoft}/tags`,
    "new-tag": `${kingsoft}/tags/new`,
    "delete-tags": `${kingsoft}/tags/delete?id=6`,
    "tagged-resources": `${kingsoft}/tags/resources`,
    "change-tags": retag,
    "tag-review": `${retag}&mode=attach&tags=2&review=true`,
    users: "/users",
    "add-user": "/users/new",
    user: "/users/finance/access",
    "edit-user": "/users/finance/edit",
    "same-person": "/users/finance/person",
    "reset-user": "/users/finance/reset",
    account: "/account",
    password: "/account/password",
    "second-factor": "/account/second-factor",
    "new-token": "/account/tokens/new",
    connections: "/connections",
    "add-connection": "/connections/new",
    "edit-connection": "/connections/demo/edit",
    "check-connection": "/connections/demo/check",
    "archive-connection": "/connections/demo/archive",
    "remove-connection": "/connections/demo-legacy/remove",
    status: "/status",
    audit: "/audit",
    "not-found": "/nowhere",
  };
}

/** The routes that `demoPages` leaves out. */
export const NOT_TOURED = [
  // They lead elsewhere.
  ...["/", "/close", "/login/sso", "/login/sso/callback"],
  ...["margin", "own-bills"].map((path) => `/c/{connection}/${path}`),
  // They are no HTML.
  ...["/healthz", "/readyz", "/settings/logo/image"],
  "/c/{connection}/batches/template",
  "/close/{month}/for-customers",
  "/close/{month}/zip",
  "/c/{connection}/projects/{project}/quotas/template",
  // They need a state that the demo's admin is not in.
  ...["/setup", "/welcome", "/login", "/login/code", "/login/second-factor", "/handover"],
  ...["/account/recovery-codes", "/account/second-factor/remove", "/settings/restore"],
  ...["/settings/channels/{id}/edit", "/settings/channels/{id}/remove"],
  "/c/{connection}/batches/{id}/stop",
];
