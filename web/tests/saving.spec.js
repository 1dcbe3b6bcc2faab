// The page's files, and the commands that it offers, against the command itself.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  asFiles,
  button,
  control,
  downloadBy,
  enter,
  expect,
  expectTheCommandsFile,
  figure,
  folderWith,
  generate,
  PAGE,
  settled,
  status,
  tab,
  test,
} from "./support.js";

test("the file is under 4 MB", () => {
  expect(readFileSync(PAGE).length).toBeLessThan(4e6);
});

test("each example and each format is the command's, byte for byte", async ({ page }) => {
  for (const [name, firstFormat] of [
    ["Contest", "svg"],
    ["Latencies", "json"],
    ["Cluster", "clustershell"],
  ]) {
    await tab(page, name).click();
    await settled(page);
    await expect(control(page, "Format")).toHaveValue(firstFormat);
    for (const example of await page.locator("#examples button").all()) {
      await example.click();
      await expectTheCommandsFile(page, "json");
    }
  }
  for (const format of ["tree", "csv", "dot", "svg", "clustershell", "flux"]) await expectTheCommandsFile(page, format);
});

test("hosts with no times are saved for clush, as the command saves them", async ({ page }) => {
  await tab(page, "Cluster").click();
  await page.getByText("More options").click();
  await control(page, "Tool").selectOption("");
  await expect(figure(page)).toHaveText("0");
  await expectTheCommandsFile(page, "clustershell");
  await expect(page.locator("#saved")).toContainText("Tool: clush");
});

test("seeded networks get the command's plan", async ({ page }) => {
  await tab(page, "Latencies").click();
  for (const [seed, shape] of ["sparse", "dense", "grid", "hubs", "dense", "trap-lag-once", "sparse"].entries()) {
    await control(page, "Fan-out").fill(shape === "dense" ? "3" : "");
    await control(page, "Send time").fill(seed % 3 ? "2.5" : "");
    await enter(page, generate(shape, 6 + 2 * seed ** 2, seed));
    await expectTheCommandsFile(page, "json");
  }
});

test("files are read in their own encodings, alone or together, and a large table too", async ({ page }) => {
  const row = (from) =>
    Array.from({ length: 1000 }, (_, to) => (from === to ? 0 : 20 + ((from * to + from + to) % 97) / 4)).join();
  const folder = folderWith({
    "it's.csv": Buffer.from("\ufeffZürich,b,3\r\nb,c,4\r\n", "utf16le"),
    "latin.csv": Buffer.from("Zürich,b,5\nb,c,1\n", "latin1"),
    "large.csv": Array.from({ length: 1000 }, (_, from) => row(from)).join("\n"),
  });

  await tab(page, "Latencies").click();
  for (const names of [["it's.csv"], ["latin.csv"], ["it's.csv", "latin.csv"], ["large.csv"]]) {
    await control(page, "Open files").setInputFiles(names.map((name) => join(folder, name)));
    await expect(page.locator("#network-files span")).toHaveText(names);
    if (names.length === 1 && names[0] !== "large.csv")
      await expect(control(page, "Network")).toContainText("Zürich,b");
    await expectTheCommandsFile(page, "json", folder);
  }

  await control(page, "Open files").setInputFiles(asFiles({ "huge.csv": Buffer.alloc(33 << 20, "1") }));
  await expect(status(page)).toContainText(/at most 32 MB.*spamway plan/);
});

test("the plan of Slurm's topology.conf is saved under another name", async ({ page }) => {
  const folder = folderWith({ "topology.conf": "SwitchName=s1 Nodes=n[1-60]\nSwitchName=s2 Nodes=m[1-60]\n" });
  await tab(page, "Cluster").click();
  await control(page, "Open a file").setInputFiles(join(folder, "topology.conf"));
  await expect(page.locator("#run")).toContainText("Run: clush --topology spamway-topology.conf");
  await expectTheCommandsFile(page, "clustershell", folder);
});

test("the command reads a large paste from a file, which the page saves", async ({ page }) => {
  const folder = folderWith();
  await enter(page, generate("sparse", 5000));
  const input = await downloadBy(page, button(page, "Save spamway-network.txt"));
  await input.saveAs(join(folder, input.suggestedFilename()));
  await expectTheCommandsFile(page, "json", folder);
});

test("the page says why no command is sure to write its file", async ({ page }) => {
  await tab(page, "Latencies").click();
  await control(page, "Open files").setInputFiles(asFiles({ "day.csv": "a,b,1\n" }));
  await control(page, "Add a measurement").setInputFiles(asFiles({ "day.csv": "a,b,7\n" }));
  await expect(figure(page)).toHaveText("14");
  await expect(page.locator("#command")).toBeHidden();
  await button(page, "Copy the command").click();
  await expect(page.locator("#saved")).toContainText("two inputs are called day.csv");

  await button(page, "Ping table").click();
  await page.getByText("More options").click();
  await control(page, "Time limit").fill("0.1");
  await expect(page.locator("#command-cautions")).toContainText("may write another plan");
});

test("names stay text in the page and in the command line", async ({ page }) => {
  const name = "<img src=x onerror=alert(1)>$(touch ran)'";
  await tab(page, "Latencies").click();
  await enter(page, `from,to,latency\nEND,${name},1\n${name},</svg>,2\n`);
  await control(page, "Head").fill(name);
  await expect(page.locator("#explanation")).toContainText("<img src=x");
  await expect(page.locator("#output img")).toHaveCount(1);
  await expectTheCommandsFile(page, "svg");
  await control(page, "Format").selectOption("clustershell");
  await button(page, "Save").click();
  await expect(page.locator("#saved")).toContainText("Not saved");
});
