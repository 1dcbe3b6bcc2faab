// What the tests share. They drive the built file as a user would, and the command is the judge of its answers.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";

export const PAGE = resolve("../dist/spamway.html");
export const ADDRESS = pathToFileURL(PAGE).href;
const PROGRAMS = resolve(process.env.CARGO_TARGET_DIR ?? "../target", "debug");

export const spamway = (args, input) =>
  spawnSync(join(PROGRAMS, "spamway"), args, { input, encoding: "utf8", maxBuffer: 1 << 28 });
export const generate = (shape, count, seed = 0) =>
  spamway(["generate", shape, `${count}`, "--seed", `${seed}`]).stdout;
export const planOf = (input, ...options) =>
  JSON.parse(spamway(["plan", "--format", "json", ...options], input).stdout);
export const example = (name) => readFileSync(resolve("../examples", name), "utf8");

export const test = base.extend({
  page: async ({ page }, use) => {
    const troubles = [];
    page.on("pageerror", (error) => troubles.push(String(error)));
    page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || troubles.push(request.url()));
    await page.goto(ADDRESS);
    await expect(figure(page)).toHaveText("164");
    await use(page);
    expect(troubles).toEqual([]);
  },
});
export { expect };

export const status = (page) => page.getByRole("status").first();
export const figure = (page) => status(page).locator("strong");
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const control = (page, label) => page.getByLabel(label, { exact: true });
export const tab = (page, name) => page.getByRole("tab", { name });
export const settled = (page) => expect(page.locator("#results")).not.toHaveAttribute("inert");
export const names = (page) => page.locator("#graph .node .name");
export const node = (page, name) => page.locator("#graph .node", { has: page.getByText(name, { exact: true }) });

/** Replaces all the text of a box, as a paste over a selection does. */
export async function enter(page, text, label = "Network") {
  await control(page, label).press("ControlOrMeta+a");
  await control(page, label).evaluate((box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** A new folder with those files. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "spamway-"));
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  return folder;
}

export const asFiles = (files) =>
  Object.entries(files).map(([name, text]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) }));

export async function downloadBy(page, clicked) {
  const [download] = await Promise.all([page.waitForEvent("download"), clicked.click()]);
  return download;
}

/** Saves the plan, and expects the command line that the page offers to write the same bytes. */
export async function expectTheCommandsFile(page, format, folder = folderWith()) {
  await settled(page);
  await control(page, "Format").selectOption(format);
  const download = await downloadBy(page, button(page, "Save"));
  const env = { PATH: `${PROGRAMS}:${process.env.PATH}` };
  execFileSync("sh", ["-c", await page.locator("#command").textContent()], { cwd: folder, env, stdio: "pipe" });
  expect(readFileSync(await download.path(), "utf8")).toBe(
    readFileSync(join(folder, download.suggestedFilename()), "utf8"),
  );
}

/** Opens an address as someone else would, in a browser that has stored nothing. */
export async function openElsewhere(browser, address) {
  const page = await browser.newPage();
  await page.goto(address);
  return page;
}

/** Runs in the page. It lists each name that is clipped or touched, and each branch that meets a box. */
export function faultsOfGeometry() {
  const boxOf = (element) => element.getBoundingClientRect();
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const holds = (a, b) => a.left <= b.left && b.right <= a.right && a.top <= b.top && b.bottom <= a.bottom;
  const graph = document.querySelector("#graph");
  const boxes = [...graph.querySelectorAll(".node, .fold")].map((group) => ({
    name: group.querySelector(".name").textContent,
    frame: boxOf(group.querySelector("rect")),
    texts: [...group.querySelectorAll("text")].map(boxOf),
  }));
  const figures = [...graph.querySelectorAll(".latency")].map(boxOf);

  const faults = [];
  for (const [index, { name, frame, texts }] of boxes.entries()) {
    if (!holds(boxOf(graph), frame) || !texts.every((text) => holds(frame, text))) faults.push(`${name} is clipped`);
    if (boxes.slice(0, index).some((other) => meet(frame, other.frame))) faults.push(`${name} touches a box`);
    if (figures.some((other) => meet(frame, other))) faults.push(`${name} touches a figure`);
  }

  for (const branch of graph.querySelectorAll(".branch")) {
    const toScreen = branch.getScreenCTM();
    const near = boxes.filter(({ frame }) =>
      meet(frame, DOMRect.fromRect({ ...boxOf(branch).toJSON(), height: boxOf(branch).height + 1 })),
    );
    for (let length = 4; length < branch.getTotalLength() - 4; length += 12) {
      const { x, y } = branch.getPointAtLength(length).matrixTransform(toScreen);
      const crossed = near.find(({ frame }) => holds(frame, new DOMRect(x, y)));
      if (crossed) faults.push(`a branch crosses ${crossed.name}`);
    }
  }
  return faults;
}
