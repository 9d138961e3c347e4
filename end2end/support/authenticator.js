// Stands in for a phone, with libraries that share no code with the desk's.
import jsQR from "jsqr";
import { PNG } from "pngjs";
import { URI } from "otpauth";
import { now } from "./calendar.js";

/** Reads the QR code from a picture of the page, and returns what makes its codes. */
export async function scan(page) {
  const picture = PNG.sync.read(await page.getByRole("img", { name: "QR code" }).screenshot());
  const app = URI.parse(jsQR(picture.data, picture.width, picture.height).data);
  return { app, code: (ahead = 0) => app.generate({ timestamp: now() + ahead * 1000 }) };
}

/** From the page that asks for a second factor, to the one after it. */
export async function setUpSecondFactor(page) {
  const phone = await scan(page);
  await page.getByLabel("Code from your app", { exact: true }).fill(phone.code());
  await page.getByRole("button", { name: "Turn on" }).click();
  const recoveryCodes = (await page.locator("#secret").innerText()).split("\n");
  await page.getByRole("button", { name: "I have copied it" }).click();
  await page.waitForURL((url) => url.pathname !== "/handover");
  return { ...phone, recoveryCodes };
}
