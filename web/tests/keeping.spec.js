// Nothing is lost to a reload, a link or a click.
import { readFileSync } from "node:fs";
import {
  ADDRESS,
  asFiles,
  button,
  control,
  enter,
  example,
  expect,
  figure,
  folderWith,
  generate,
  openElsewhere,
  planOf,
  status,
  tab,
  test,
} from "./support.js";

const SITES = { "monday.csv": "east,west,30\n", "friday.csv": "east,west,90\n" };

/** The page keeps its tabs a moment after each change. */
async function reload(page) {
  await page.evaluate(async () => {
    const [{ name }] = await indexedDB.databases();
    const database = await new Promise((resolve) => {
      indexedDB.open(name).onsuccess = ({ target }) => resolve(target.result);
    });
    // This waits for the writes before it.
    await new Promise((resolve) => {
      database.transaction("visits", "readwrite").oncomplete = resolve;
    });
  });
  await page.reload();
}

async function planAtSites(page) {
  await tab(page, "Cluster").click();
  await enter(page, "name,site\nadmin,east\nw[1-40],west\n", "Hosts");
  await page.getByText("The sites’ pings").click();
  await control(page, "Open files").setInputFiles(asFiles(SITES));
  await expect(page.locator("#notes")).toContainText("2 files");
  return figure(page).textContent();
}

for (const { made, query, tab: name, answer } of JSON.parse(readFileSync("../tests/saved/links.json", "utf8"))) {
  test(`a link of ${made} opens with its answer, under ${name}`, async ({ browser }) => {
    const page = await openElsewhere(browser, `${ADDRESS}#${query}`);
    await expect(figure(page)).toHaveText(answer);
    await expect(tab(page, name)).toHaveAttribute("aria-selected", "true");
    if (query.includes("tree=")) await expect(page.locator("#own-verdict")).toContainText("Your tree takes");

    const again = await openElsewhere(browser, page.url());
    await expect(figure(again)).toHaveText(answer);
  });
}

test("a reload brings back every tab, with its files and its large texts", async ({ page }) => {
  const large = generate("sparse", 5000);
  await enter(page, large);
  const atSites = await planAtSites(page);

  for (const _ of ["once", "twice"]) {
    await reload(page);
    await expect(figure(page)).toHaveText(atSites);
    await expect(page.locator("#network-files span")).toHaveText(Object.keys(SITES));
  }
  await tab(page, "Contest").click();
  await expect(figure(page)).toHaveText(String(planOf(large).round_time));
});

test("a link that lacks an input says which, and has no answer without it", async ({ page, browser }) => {
  const atSites = await planAtSites(page);
  await expect(page.locator("#too-long")).toBeVisible();

  const other = await openElsewhere(browser, page.url());
  await expect(status(other)).toContainText(/lacks.*monday.csv and friday.csv/);
  await control(other, "Open files").setInputFiles(asFiles({ "monday.csv": SITES["monday.csv"] }));
  await expect(status(other)).toContainText(/paste friday.csv again/);
  await expect(other.locator("#results")).toBeHidden();
  await control(other, "Open files").setInputFiles(asFiles({ "friday.csv": SITES["friday.csv"] }));
  await expect(figure(other)).toHaveText(atSites);

  await tab(page, "Contest").click();
  await enter(page, generate("sparse", 500));
  await expect(page).toHaveURL(/lacks-network/);
  await expect(status(await openElsewhere(browser, page.url()))).toContainText("a typed text");
});

test("undo brings back what an example replaced, after a reload too", async ({ page }) => {
  await tab(page, "Latencies").click();
  await enter(page, "a,b&c,10\nb&c,#d,4\n");
  await control(page, "Send time").fill("1");
  await expect(figure(page)).toHaveText("30");
  await reload(page);
  await expect(figure(page)).toHaveText("30");

  await button(page, "Ping table").click();
  await expect(figure(page)).toHaveText("269.6");
  await button(page, "Undo").click();
  await expect(figure(page)).toHaveText("30");

  await control(page, "Open files").setInputFiles(asFiles(SITES));
  await expect(figure(page)).toHaveText("181");
  await control(page, "Network").press("x");
  await expect(page.locator("#network-files li")).toHaveCount(0);
  await control(page, "Network").press("ControlOrMeta+z");
  await expect(figure(page)).toHaveText("181");
});

test("a link that is followed in an open page can be undone", async ({ page }) => {
  await enter(page, example("sample1.in"));
  await expect(figure(page)).toHaveText("70");
  await page.goto(`${ADDRESS}#tab=contest&network=1%0A0+1+1%0A5+1+0`);
  await expect(figure(page)).toHaveText("25");
  await button(page, "Undo").click();
  await expect(figure(page)).toHaveText("70");
});

test("each opened file can be removed", async ({ page }) => {
  await tab(page, "Latencies").click();
  await control(page, "Open files").setInputFiles(asFiles(SITES));
  await expect(figure(page)).toHaveText("180");
  await button(page, "Remove friday.csv").click();
  await expect(figure(page)).toHaveText("60");
  await button(page, "Remove monday.csv").click();
  await expect(status(page)).toContainText("Type, paste or drop");
});

test("a dropped file is read, and a folder or a second list of hosts is refused in words", async ({ page }) => {
  const folder = folderWith({ "a.txt": "admin\nn[1-9]\n", "b.txt": "m[1-9]\n" });
  await tab(page, "Cluster").click();
  const browser = await page.context().newCDPSession(page);
  const drop = async (...files) => {
    const { x, y } = await control(page, "Hosts").boundingBox();
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await browser.send("Input.dispatchDragEvent", {
        type,
        x: x + 20,
        y: y + 20,
        data: { items: [], files, dragOperationsMask: 1 },
      });
    }
  };

  await drop(folder);
  await expect(status(page)).toContainText("found the folder");
  await drop(`${folder}/a.txt`, `${folder}/b.txt`);
  await expect(status(page)).toContainText("expected one list of hosts, found 2 files");
  await drop(`${folder}/a.txt`);
  await expect(figure(page)).toHaveText("500");
});

test("text that a tool inserts at once takes the place of the selection", async ({ page }) => {
  for (const network of [
    generate("sparse", 3000),
    generate("chain", 9),
    generate("grid", 200),
    example("sample1.in"),
  ]) {
    await control(page, "Network").fill(network);
    await expect(page.locator("#notes")).toContainText(`${planOf(network).nodes.length.toLocaleString("en")} nodes`);
    await expect(figure(page)).toHaveText(String(planOf(network).round_time));
    await control(page, "Network").blur();
  }
});
