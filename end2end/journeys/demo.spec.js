import AxeBuilder from "@axe-core/playwright";
import { expect, test as base } from "../support/fixtures.js";
import { demoPages, NOT_TOURED, signIn } from "../support/pages.js";
import { run, startDemo } from "../support/program.js";

// Over 130 pages from a debug build, on each of which axe can take several seconds.
const TOUR_TIMEOUT = 1_500_000;

const test = base.extend({
  demo: async ({ page }, use) => {
    const demo = await startDemo();
    await signIn(page, demo.url, "admin", demo.password);
    await use(demo);
    await demo.stop();
  },
});

test("the demo opens full, and says that it is one", async ({ page, demo }) => {
  await expect(page.getByText("Demo data")).toBeVisible();
  await page.goto(`${demo.url}/c/demo/customers`);
  await expect(page.getByText("1–50 of 60")).toBeVisible();
  await page.getByRole("link", { name: "Available credit" }).click();
  await expect(page.locator("tbody tr").first()).toContainText("In arrears");
  await page.getByRole("link", { name: "Next page" }).click();
  await expect(page.locator("tbody tr")).toHaveCount(10);

  await page.goto(`${demo.url}/c/demo/bills`);
  const state = page.locator(".stat .badge").first();
  for (let earlier = 0; earlier < 3; earlier += 1) {
    await expect(state).toHaveText(/Open|Closed|Differs/);
    await page.goto(
      demo.url + (await page.getByRole("link", { name: "Previous month" }).getAttribute("href")),
    );
  }
  await expect(async () => {
    await page.reload();
    await expect(state).toHaveText("Closed", { timeout: 500 });
  }).toPass();
  await page.goto(`${demo.url}/c/demo/bills/2020-01`);
  await expect(state).toHaveText("Incomplete");

  await page.goto(`${demo.url}/receivables?show=overdue`);
  await expect(page.locator("tbody tr")).toHaveCount(1);
  await expect(page.locator("tbody tr")).toContainText("days overdue");
});

/** The routes of pages that none of these addresses opens. */
function routesLeftOut(addresses) {
  const routes = [...run(["routes"]).matchAll(/^GET (?!\/api\/)(\S+)/gm)].map(([, route]) => route);
  // As in the router, a fixed step comes before a variable one.
  const rank = (route) => route.replaceAll(/{\w+}/g, "~");
  routes.sort((one, other) => (rank(one) < rank(other) ? -1 : 1));
  const patternOf = (route) => new RegExp(`^${route.replaceAll(/{\w+}/g, "[^/?]+")}($|\\?)`);
  const opened = addresses.map((address) => routes.find((route) => patternOf(route).test(address)));
  return routes.filter((route) => !opened.includes(route));
}

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 390],
]) {
  test(`every page fits ${width} px and passes axe in ${colorScheme} @islands`, async ({
    page,
    demo,
  }) => {
    test.setTimeout(TOUR_TIMEOUT);
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const pages = await demoPages(page, demo.url);
    expect(routesLeftOut(Object.values(pages)).sort()).toEqual(NOT_TOURED.toSorted());
    for (const [name, path] of Object.entries(pages)) {
      const response = await page.goto(demo.url + path);
      expect.soft(response.status(), name).toBe(name === "not-found" ? 404 : 200);
      const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
      // No page has a frame, and describing what passed would take most of the time.
      const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ["violations"] });
      const { violations } = await axe.withTags(tags).analyze();
      const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
      expect.soft(found, name).toEqual([]);
      const pageWidth = await page.evaluate(() => document.documentElement.scrollWidth);
      expect.soft(pageWidth, name).toBeLessThanOrEqual(width);
    }
  });
}

// A label finds its field by id, and would find the one behind the dialog.
test("no dialog shares an id with the page that it opens over @islands", async ({ page, demo }) => {
  test.setTimeout(TOUR_TIMEOUT);
  const ids = [];
  for (const path of Object.values(await demoPages(page, demo.url))) {
    await page.goto(demo.url + path);
    ids.push(...(await page.evaluate(idsInDialogs)));
  }
  expect(ids.length).toBeGreaterThan(0);
  expect(ids.filter(({ isShared }) => isShared)).toEqual([]);
});

async function idsInDialogs() {
  const links = [...document.querySelectorAll("main a[data-dialog]")];
  const oneOfEach = new Map(links.map((link) => [link.innerText, link.href]));
  const found = [];
  for (const url of oneOfEach.values()) {
    const form = new window.DOMParser().parseFromString(
      await (await fetch(url)).text(),
      "text/html",
    );
    const ids = [...form.querySelectorAll("#form-card [id]")].map(({ id }) => id);
    // A form's own page links to its other steps, which replace it.
    const isBehind = (id) => document.getElementById(id)?.closest("#form-card") === null;
    found.push(...ids.map((id) => ({ url, id, isShared: isBehind(id) })));
  }
  return found;
}

test("on a phone the menu leads to the requests that wait", async ({ page, demo }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await expect(page.getByRole("navigation", { name: "Main" })).toBeHidden();
  await page.getByRole("button", { name: "Menu" }).click();
  await page.getByRole("link", { name: "Approvals 3" }).click();
  await expect(page).toHaveURL(`${demo.url}/approvals`);
  await expect(page.getByText("over $5,000.00 at once")).toBeVisible();
});
