// Saves a picture of every page of the demo, in each language and theme, and at phone width.
// Usage: DESK_BINARY=… node screenshots.js FOLDER
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { launchOptions } from "./support/chromium.js";
import { demoPages, signIn } from "./support/pages.js";
import { startDemo } from "./support/program.js";

const folder = process.argv[2] ?? "test-results/screenshots";
const looks = [
  ["en-US", "light", 1360],
  ["en-US", "dark", 1360],
  ["zh-CN", "light", 1360],
  ["zh-CN", "dark", 1360],
  ["en-US", "light", 390],
];

const [demo, browser] = await Promise.all([startDemo(), chromium.launch(launchOptions)]);
try {
  for (const [locale, colorScheme, width] of looks) {
    const page = await browser.newPage({ locale, colorScheme, viewport: { width, height: 850 } });
    const save = (name) =>
      page.screenshot({ path: join(folder, `${name}.${locale}.${colorScheme}.${width}.png`) });
    await page.goto(`${demo.url}/login`);
    await save("login");
    await signIn(page, demo.url, "admin", demo.password);
    const pages = await demoPages(page, demo.url);
    for (const [name, path] of Object.entries(pages)) {
      await page.goto(demo.url + path);
      if (await page.locator(".search").count()) await page.locator(".search kbd").waitFor();
      await save(name);
    }

    await page.goto(demo.url + pages.customer);
    await page.locator(".search kbd").waitFor();
    const available = await page.locator("#credit .figure").first().innerText();
    await page.locator(`a[href="${pages.reclaim}"]`).click();
    await page.locator("[name=amount]").fill(available);
    await page.locator("[name=reason]").fill("Contract ended");
    await page.keyboard.press("Enter");
    await page.locator("dialog .notice").first().waitFor();
    await save("review");

    await page.goto(demo.url + pages["top-up-rule"]);
    await page.locator("[name=below]").fill("90000");
    await page.locator("[name=target]").fill("100000");
    await page.keyboard.press("Enter");
    await page.locator(".form-card .notice").first().waitFor();
    await save("rule-review");
    await page.close();
  }
} finally {
  await Promise.all([browser.close(), demo.stop()]);
}
