// Opens a real report from disk in headless Chromium. CHROMIUM names another browser than the one
// on the PATH.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const program = fileURLToPath(new URL("../../build/stencil-cts", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "stencil-report-"));
const address = pathToFileURL(join(folder, "report/report.html")).href;
const hostile = `</script><img src=x onerror=alert(1)>"'`;
let browser;

before(async () => {
  const filter =
    "primitive.painting/points/*:ops.slot/zero/*:techniques.decal:differences.*:sweep.test/*/front_less/x00*";
  for (const driver of ["softpipe", "llvmpipe"]) {
    const env = { ...process.env, GALLIUM_DRIVER: driver, LIBGL_ALWAYS_SOFTWARE: "1" };
    spawnSync(
      program,
      ["run", "--api", "opengl", "--tier", "exhaustive", "--filter", filter, "--out", driver],
      { cwd: folder, env },
    );
  }
  const results = join(folder, "llvmpipe/results.jsonl");
  writeFileSync(
    results,
    readFileSync(results, "utf8").replaceAll("llvmpipe", JSON.stringify(hostile).slice(1, -1)),
  );
  spawnSync(program, ["report", "softpipe", "llvmpipe", "--out", "report"], { cwd: folder });
  const executablePath =
    process.env.CHROMIUM ??
    execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath });
});

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** Fails on any console message, error, dialog or request beyond the file itself. */
async function withPage(options, use, fragment = "") {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const surprises = [];
  page.on("console", (message) => surprises.push(message.text()));
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("dialog", (dialog) => surprises.push(dialog.message()));
  page.on(
    "request",
    (request) =>
      /^(data:|file:.*report\.html)/.test(request.url()) || surprises.push(request.url()),
  );
  await page.goto(address + fragment);
  await use(page);
  await context.close();
  assert.deepEqual(surprises, []);
}

test("the verdicts and a failure's images need no script, and names stay text", () =>
  withPage({ javaScriptEnabled: false }, async (page) => {
    assert.deepEqual(await page.locator(".verdict").allInnerTexts(), [
      "✗ not conformant",
      "○ 29 of 35 selected cases passed, and none failed",
    ]);
    assert.match(await page.locator(".card").first().innerText(), /Partial run/);
    assert.ok((await page.locator(".card h3").last().innerText()).includes(hostile));
    assert.equal(await page.locator(".cause").first().locator("img").count(), 3);
  }));

test("filters narrow the matrix, and the address keeps them", async () => {
  let fragment;
  await withPage({}, async (page) => {
    await page.getByLabel("Search").fill("painting cull_back");
    await page.getByLabel("Status").selectOption("failing");
    assert.match(await page.locator("#matrix [role=status]").innerText(), /^[12] of \d+ cases$/);
    fragment = new URL(page.url()).hash;
  });
  await withPage(
    {},
    async (page) => {
      assert.equal(await page.getByLabel("Search").inputValue(), "painting cull_back");
      await page.locator("#matrix .opener").first().click();
      const own = page.locator("#matrix .result");
      assert.match(await own.locator("h4").innerText(), /^primitive.painting.*cull_back on /);
      await own.locator(".viewer canvas").first().waitFor();
      await own.getByRole("link").click();
      await page.locator(".cause[open] .viewer").waitFor();
    },
    fragment,
  );
});

test("groups open down to cases by keyboard, and skips are grouped", () =>
  withPage({}, async (page) => {
    await page.getByRole("button", { name: /ops$/ }).press("Enter");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    assert.ok(
      await page.locator("#matrix").getByText("ops.slot/zero/on_pass/front/s8").isVisible(),
    );
    await page.getByText("Skips by missing capability").click();
    await page.getByRole("rowheader", { name: "not in OpenGL: format d16s8" }).waitFor();
  }));

test("a failure opens to its pixels, its scene and a bug report", () =>
  withPage({ permissions: ["clipboard-read", "clipboard-write"] }, async (page) => {
    const cause = page.locator(".cause").first();
    await cause.locator("summary").first().click();
    const readout = cause.locator("output");
    assert.match(
      await readout.innerText(),
      /^\(0, 0\): expected 0x\w\w, actual 0x\w\w, wrong\nHistory.*front face/s,
    );
    assert.match(await cause.locator(".key").innerText(), /Key to stencil:\s+0x\w\w\s+0x\w\w/);
    await cause
      .locator("canvas")
      .nth(1)
      .hover({ position: { x: 1, y: 20 } });
    assert.match(await readout.innerText(), /^\(0, 1\): expected/);
    await cause.locator("canvas").nth(1).press("ArrowRight");
    assert.match(await readout.innerText(), /^\(1, 1\): expected/);

    const [download] = await Promise.all([
      page.waitForEvent("download"),
      cause.getByText("Download the scene").click(),
    ]);
    assert.ok(JSON.parse(readFileSync(await download.path(), "utf8")).commands.length <= 5);
    const [second] = await Promise.all([
      page.waitForEvent("download"),
      cause.getByText("Download the program").click(),
    ]);
    const source = readFileSync(await second.path(), "utf8");
    assert.ok(source.includes(`// Build: g++ -std=c++20 ${second.suggestedFilename()} -o repro`));
    await cause.getByText("Copy bug report").click();
    await cause.getByText("Copied").waitFor();
    const report = await page.evaluate(() => navigator.clipboard.readText());
    assert.match(report, /^## Stencil: .*- System: .*- These cases pass on: OpenGL/s);
    assert.match(report, /- Specification: <https:.*expected 0x.*stencil-cts replay/s);
    assert.ok(report.includes(source));
  }));

test("every section is there, and fits a phone in the dark", () =>
  withPage({ viewport: { width: 360, height: 740 }, colorScheme: "dark" }, async (page) => {
    assert.deepEqual(await page.locator("nav a").allInnerTexts(), [
      "Verdicts",
      "Bugs",
      "Matrix",
      "Failures by cause",
      "Across APIs",
      "Sweep",
      "Gallery",
    ]);
    await page.locator(".cause summary").first().click();
    await page.locator(".viewer canvas").first().waitFor();
    assert.equal(await page.locator("#gallery img").count(), 3);
    assert.match(await page.locator("#sweep").innerText(), /8 of 256 right/);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const lastCell = await page
      .locator("#matrix tbody tr")
      .first()
      .locator("td")
      .last()
      .boundingBox();
    assert.ok(lastCell.x + lastCell.width <= 360);
  }));

test("the first screen has the verdicts and the bug", () =>
  withPage({ viewport: { width: 1280, height: 720 } }, async (page) => {
    const row = page.locator("#bugs tbody tr").first();
    assert.match(
      await row.innerText(),
      /front faces use the back state, when .*points.*softpipe.*new/s,
    );
    const box = await row.boundingBox();
    assert.ok(box.y + box.height <= 720);
  }));

test("print keeps the reproducer, the key and the gallery", () =>
  withPage({}, async (page) => {
    await page.emulateMedia({ media: "print" });
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    const printed = await page.locator("main").innerText();
    assert.match(
      printed,
      /white is wrong.*smallest scene.*"expect".*stencil-cts replay.*nearest scene/s,
    );
    assert.match(await page.locator("#gallery .note").innerText(), /markings on a road/);
  }));
