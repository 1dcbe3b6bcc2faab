// Playwright drives only its own build of Firefox, so this test drives the installed one through Puppeteer.
import { expect, test } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { ADDRESS, faultsOfGeometry } from "./support.js";

test("Firefox solves, draws and plays, and keeps its tabs over a reload", async () => {
  const executablePath = process.env.FIREFOX ?? "/usr/bin/firefox-esr";
  const browser = await puppeteer.launch({ browser: "firefox", executablePath });
  try {
    const page = await browser.newPage();
    const text = (selector) =>
      expect.poll(() => page.evaluate((id) => document.querySelector(id)?.textContent, selector));
    await page.setViewport({ width: 1280, height: 800 });
    await page.goto(ADDRESS);
    await text("#status strong").toBe("164");
    await page.click("#next");
    await page.click("#next");
    await text("#clock").toBe("10 of 164");

    await page.click("#network");
    await page.keyboard.down("Control");
    await page.keyboard.press("a");
    await page.keyboard.up("Control");
    await page.keyboard.type("1\n0 1 1\n5 1 0");
    await text("#status strong").toBe("25");

    await page.click("#tab-cluster");
    await text("#run").toContain("Run: clush");
    expect(await page.evaluate(faultsOfGeometry)).toEqual([]);

    await page.reload();
    await text("#run").toContain("Run: clush");
    await page.click("#tab-contest");
    await text("#status strong").toBe("25");
  } finally {
    await browser.close();
  }
});
