import { defineConfig } from "@playwright/test";
import { launchOptions } from "./support/chromium.js";

export default defineConfig({
  testDir: "journeys",
  forbidOnly: true,
  fullyParallel: true,
  workers: 4,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: { launchOptions, locale: "en-US", screenshot: "only-on-failure" },
  projects: [
    { name: "islands" },
    { name: "no-script", use: { javaScriptEnabled: false }, grepInvert: /@islands/ },
  ],
});
