// Opens exported pages in headless Chromium, and prints a JSON list of what each shows. Arguments
// that start with "--" are flags for the browser.
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const words = process.argv.slice(2);
const browser = await chromium.launch({
  executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
  args: [
    "--enable-gpu",
    "--ignore-gpu-blocklist",
    "--enable-unsafe-swiftshader",
    "--enable-unsafe-webgpu",
    "--use-angle=gl-egl",
    ...words.filter((word) => word.startsWith("--")),
  ],
});
try {
  const results = [];
  for (const file of words.filter((word) => !word.startsWith("--"))) {
    const page = await browser.newPage();
    const messages = [];
    page.on("console", (message) => messages.push(message.text()));
    page.on("pageerror", (error) => messages.push(error.message));
    page.on("dialog", (dialog) => messages.push(dialog.message()));
    await page.goto(pathToFileURL(file).href);
    const body = page.locator("body[data-status]");
    const status = Number(await body.getAttribute("data-status"));
    results.push({ status, output: await body.innerText(), messages });
    await page.close();
  }
  console.log(JSON.stringify(results));
} finally {
  await browser.close();
}
