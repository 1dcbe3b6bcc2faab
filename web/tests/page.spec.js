// Drives the built file as a user would. The command is the judge of its answers.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";

const PAGE = resolve("../dist/spamway.html");
const PROGRAMS = resolve(process.env.CARGO_TARGET_DIR ?? "../target", "debug");
const spamway = (args, input) =>
  spawnSync(join(PROGRAMS, "spamway"), args, { input, encoding: "utf8", maxBuffer: 1 << 28 });

const test = base.extend({
  page: async ({ page }, use) => {
    const troubles = [];
    page.on("pageerror", (error) => troubles.push(String(error)));
    page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || troubles.push(request.url()));
    await page.goto(pathToFileURL(PAGE).href);
    await expect(figure(page)).toHaveText("164");
    await use(page);
    expect(troubles).toEqual([]);
  },
});

const status = (page) => page.getByRole("status").first();
const figure = (page) => status(page).locator("strong");
const button = (page, name) => page.getByRole("button", { name, exact: true });
const box = (page) => page.getByLabel("Network");
const settled = (page) => expect(page.locator("#results")).not.toHaveAttribute("inert");

/** Saves the plan, and expects the command line that the page offers to write the same bytes. */
async function expectTheCommandsFile(page, format, folder = mkdtempSync(join(tmpdir(), "spamway-"))) {
  await settled(page);
  await page.getByLabel("Format", { exact: true }).selectOption(format);
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save").click()]);
  const env = { PATH: `${PROGRAMS}:${process.env.PATH}` };
  execFileSync("sh", ["-c", await page.locator("#command").textContent()], { cwd: folder, env, stdio: "pipe" });
  expect(readFileSync(await download.path(), "utf8")).toBe(
    readFileSync(join(folder, download.suggestedFilename()), "utf8"),
  );
}

test("the file is under 4 MB", () => {
  expect(readFileSync(PAGE).length).toBeLessThan(4e6);
});

test("each example and each format is the command's, byte for byte", async ({ page }) => {
  for (const name of ["Sample 1", "Sample 2", "Trap for BFS", "Ping table", "Racks"]) {
    await button(page, name).click();
    await expectTheCommandsFile(page, "json");
  }
  for (const format of ["tree", "csv", "dot", "svg", "clustershell", "flux"]) await expectTheCommandsFile(page, format);
});

test("hosts with no times are saved for clush, as the command saves them", async ({ page }) => {
  await button(page, "Racks").click();
  await page.getByText("More options").click();
  await page.getByLabel("Tool", { exact: true }).selectOption("");
  await expect(figure(page)).toHaveText("0");
  await expectTheCommandsFile(page, "clustershell");
  await expect(page.locator("#saved")).toContainText("--for clush");
});

test("seeded networks get the command's plan", async ({ page }) => {
  for (const [seed, shape] of [
    "sparse",
    "dense",
    "grid",
    "hubs",
    "dense",
    "trap-lag-once",
    "sparse",
    "dense",
  ].entries()) {
    await page.getByLabel("Fan-out").fill(shape === "dense" ? "3" : "");
    await page.getByLabel("Send time").fill(seed % 3 ? "2.5" : "");
    await box(page).fill(spamway(["generate", shape, String(6 + 2 * seed ** 2), "--seed", String(seed)]).stdout);
    await expectTheCommandsFile(page, "json");
  }
});

test("files are read in their own encodings, alone or together, and a large table too", async ({ page }) => {
  const folder = mkdtempSync(join(tmpdir(), "spamway-"));
  const row = (from) =>
    Array.from({ length: 1000 }, (_, to) => (from === to ? 0 : 20 + ((from * to + from + to) % 97) / 4)).join();
  const files = {
    "it's.csv": Buffer.from("\ufeffZürich,b,3\r\nb,c,4\r\n", "utf16le"),
    "latin.csv": Buffer.from("Zürich,b,5\nb,c,1\n", "latin1"),
    "large.csv": Array.from({ length: 1000 }, (_, from) => row(from)).join("\n"),
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  for (const names of [["it's.csv"], ["latin.csv"], ["it's.csv", "latin.csv"], ["large.csv"]]) {
    await page.getByLabel("Open files").setInputFiles(names.map((name) => join(folder, name)));
    await expect(page.locator("#network-caption")).toContainText(`Using ${names.join(", ")}.`);
    await expect(box(page)).toHaveValue(names.length > 1 || names[0] === "large.csv" ? "" : /^Zürich,b/);
    await expectTheCommandsFile(page, "json", folder);
  }
  await page
    .getByLabel("Open files")
    .setInputFiles({ name: "huge.csv", mimeType: "text/csv", buffer: Buffer.alloc(33 << 20, "1") });
  await expect(status(page)).toContainText(/at most 32 MB.*spamway plan/);
});

test("a short node set of too many hosts is refused", async ({ page }) => {
  await button(page, "Racks").click();
  await page.getByLabel("Hosts", { exact: true }).fill("n[1-200000000]");
  await expect(status(page)).toContainText(/not enough memory.*spamway plan/);
});

test("bad input gets the command's error, with its place marked and no old answer", async ({ page }) => {
  const text = "a,b,1\nb,c,fast\nc,d,2\n";
  await box(page).fill(text);
  await expect(status(page)).toContainText(
    spamway([], text).stderr.split("\n")[0].replace("error: standard input", "network"),
  );
  await expect(page.locator("#network-marks mark")).toHaveText("fast");
  await expect(page.locator("#results")).toBeHidden();
  await button(page, "Sample 1").click();
  await button(page, "Bring back my text").click();
  await expect(box(page)).toHaveValue(text);
});

test("names stay text in the page and in the command line", async ({ page }) => {
  const name = "<img src=x onerror=alert(1)>$(touch ran)'";
  await box(page).fill(`from,to,latency\nEND,${name},1\n${name},</svg>,2\n`);
  await page.getByLabel("Head").fill(name);
  await expect(page.locator("#explanation")).toContainText("<img src=x");
  await expect(page.locator("img")).toHaveCount(1);
  await expectTheCommandsFile(page, "svg");
  await page.getByLabel("Format", { exact: true }).selectOption("clustershell");
  await button(page, "Save").click();
  await expect(page.locator("#saved")).toContainText("Not saved");
});

test("another parent gives that tree's time, or why it is no plan", async ({ page }) => {
  const move = async (node, parent) => {
    await page.getByLabel("Node", { exact: true }).selectOption({ label: node });
    await page.getByLabel("Parent").selectOption({ label: parent });
  };
  await move("Z2", "Z6");
  await expect(page.locator("#own-verdict")).toContainText(/takes 230.*164.*66 slower/);
  await move("Z6", "Z2");
  await expect(page.locator("#own-verdict")).toContainText("cycle");
  await expect(button(page, "Play")).toBeDisabled();
  await button(page, "Back to the best").click();
  for (const name of ["Z5", "Z1"]) await page.locator(".node", { hasText: name }).click();
  await expect(page.locator("#own-verdict")).toContainText("no link");
});

test("dragging through the round shows its messages and who is busy", async ({ page }) => {
  for (const [time, requests, replies, busy] of [
    [5, 4, 0, 0],
    [20, 1, 2, 1],
    [100, 0, 0, 1],
    [160, 0, 1, 0],
  ]) {
    await page.getByLabel("Moment of the round").fill(String(time));
    const counts = [".request", ".reply", "[data-activity=reading]"].map((kind) =>
      page.locator(`#graph ${kind}`).count(),
    );
    expect(await Promise.all(counts)).toEqual([requests, replies, busy]);
  }
  await button(page, "Play").press("Enter");
  await expect(page.locator("#clock")).toHaveText("164 of 164");
});

test("a relay is drawn as reading while it reads any reply, and not only the last", async ({ page }) => {
  await box(page).fill("3\n0 1 1\n5 3 0 2 3\n1 1 1\n40 1 1\n");
  await expect(figure(page)).toHaveText("90");
  const relay = page.locator(".node", { hasText: "Z1" });
  for (const [time, activity, sentence] of [
    [37, "reading", "At 36, Z1 gets the reply from Z2 and takes 5 to read it."],
    [50, "waiting", "At 36, Z1 gets the reply from Z2 and takes 5 to read it."],
    [76, "reading", "At 75, Z1 gets the reply from Z3 and takes 5 to read it."],
  ]) {
    await page.getByLabel("Moment of the round").fill(String(time));
    await expect(relay).toHaveAttribute("data-activity", activity);
    await expect(page.locator("#now")).toHaveText(sentence);
  }
});

test("the address brings back the input and its options", async ({ page, context }) => {
  await box(page).fill("a,b&c,10\nb&c,#d,4\n");
  await page.getByLabel("Round trips").check();
  await expect(figure(page)).toHaveText("14");
  const linked = await context.newPage();
  await linked.goto(page.url());
  await expect(figure(linked)).toHaveText("14");
  await box(page).fill("a,b,7\n".repeat(2000));
  await expect(page.locator("#too-long")).toBeVisible();
  await page.reload();
  await expect(figure(page)).toHaveText("7");
});

test("a search shows progress and can be stopped", async ({ page }) => {
  await page.getByText("More options").click();
  await page.getByLabel("Time limit").fill("100");
  await page.getByLabel("Send time").fill("70");
  await box(page).fill(spamway(["generate", "dense", "90"]).stdout);
  await expect(page.getByRole("progressbar", { name: "Searching" })).toBeVisible();
  await button(page, "Stop").click();
  await expect(status(page)).toContainText("Stopped");
  await page.getByLabel("Time limit").fill("");
  await button(page, "Sample 1").click();
  await expect(figure(page)).toHaveText("70");
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`axe finds nothing serious, and the page fits, in ${colorScheme} at ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await page.getByText("More options").click();
    for (const change of [
      () => {},
      () =>
        button(page, "Racks")
          .click()
          .then(() => settled(page)),
      () =>
        box(page)
          .fill("a,b,x")
          .then(() => expect(status(page)).toContainText("Error")),
    ]) {
      await change();
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.filter(({ impact }) => ["serious", "critical"].includes(impact))).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    }
  });
}
