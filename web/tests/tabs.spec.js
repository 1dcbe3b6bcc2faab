// Each user has a tab, and each message is in the page's words and in view.
import AxeBuilder from "@axe-core/playwright";
import {
  button,
  control,
  enter,
  example,
  expect,
  figure,
  generate,
  settled,
  spamway,
  status,
  tab,
  test,
} from "./support.js";

test("each tab keeps its own input and options", async ({ page }) => {
  await expect(page.locator("#input").locator("input:not([type=file]), select")).toHaveCount(0);
  await tab(page, "Latencies").click();
  await button(page, "Ping table").click();
  await expect(figure(page)).toHaveText("269.6");
  await tab(page, "Contest").click();
  await expect(figure(page)).toHaveText("164");

  await tab(page, "Cluster").click();
  await enter(page, "admin\nn[1-300]\n", "Hosts");
  await expect(figure(page)).toHaveText(spamway(["--hosts", "admin,n[1-300]", "--for", "clush"]).stdout.trim());
  await tab(page, "Cluster").press("ArrowLeft");
  await expect(figure(page)).toHaveText("269.6");
});

test("an input under the wrong tab is offered to the right one", async ({ page }) => {
  for (const [from, text, to, answer] of [
    ["Contest", "admin\nn[1-9]\n", "Cluster", "500"],
    ["Cluster", example("sample1.in"), "Contest", "70"],
    ["Cluster", "a,b,1\nb,c,2\n", "Latencies", "6"],
    ["Latencies", example("sample2.in"), "Contest", "164"],
    ["Contest", "a,b,4\n", "Latencies", "8"],
  ]) {
    await tab(page, from).click();
    await enter(page, text, from === "Cluster" ? "Hosts" : "Network");
    const offer = button(page, `Open it under ${to}`);
    await expect(offer).toBeVisible();
    if (from === "Cluster") await expect(status(page)).toContainText("Error");
    await offer.click();
    await expect(tab(page, to)).toHaveAttribute("aria-selected", "true");
    await expect(figure(page)).toHaveText(answer);
  }
});

test("a message names a control, and leads to it", async ({ page }) => {
  await enter(page, "3\n0 1 1\n0 1 0\n0 1 3\n0 1 2\n");
  await button(page, "“Skip unreachable”").click();
  await expect(control(page, "Skip unreachable")).toBeFocused();
  await page.keyboard.press("Space");
  await expect(page.locator("#graph .unreached .name")).toHaveText(["Z2", "Z3"]);

  await control(page, "Fan-out").fill("many");
  await expect(status(page)).toContainText("Error: “Fan-out”: expected");
  for (const name of ["Latencies", "Cluster"]) {
    await tab(page, name).click();
    await expect(page.locator("#notes, #status").first()).toBeAttached();
    expect(await page.locator("#input, #answer, #warnings").allTextContents()).not.toContainEqual(
      expect.stringMatching(/--[a-z]/),
    );
  }
});

test("bad input gets the command's error, with a way to its place and no old answer", async ({ page }) => {
  const text = `${Array.from({ length: 300 }, (_, index) => `a,b${index},1\n`).join("")}😀,c,fast\n${"c,d,2\n".repeat(200)}`;
  await tab(page, "Latencies").click();
  await enter(page, text);
  const error = spamway([], text).stderr.split("\n")[0].replace("error: standard input", "network");
  await expect(status(page)).toContainText(error.replaceAll("`", ""));
  await expect(page.locator("#results")).toBeHidden();

  await button(page, "Go to line 301").click();
  await expect(page.locator(".editor mark")).toHaveText("fast");
  await expect(page.locator(".editor mark")).toBeInViewport();
  await page.keyboard.type("9");
  await expect(status(page)).toContainText("cannot reach");
});

test("a short node set of too many hosts is refused", async ({ page }) => {
  await tab(page, "Cluster").click();
  await enter(page, "n[1-200000000]", "Hosts");
  await expect(status(page)).toContainText(/not enough memory.*spamway plan/);
});

for (const width of [1280, 390]) {
  test(`the progress, Stop and the answer are in view from the last option, at ${width} px`, async ({ page }) => {
    await page.setViewportSize({ width, height: 700 });
    await tab(page, "Latencies").click();
    await enter(page, generate("dense", 90));
    await page.getByText("More options").click();
    await control(page, "Time limit").fill("100");
    await control(page, "Send time").fill("70");
    await control(page, "Seed").fill("1");
    await expect(page.getByRole("progressbar", { name: "Searching" })).toBeInViewport();
    await expect(button(page, "Stop")).toBeInViewport({ ratio: 1 });
    await button(page, "Stop").click();
    await expect(status(page)).toContainText("Stopped");

    await control(page, "Time limit").fill("0");
    await expect(figure(page)).toBeInViewport({ ratio: 1 });
    await control(page, "Seed").fill("x");
    await expect(status(page).locator(".error")).toBeInViewport({ ratio: 1 });
  });
}

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`axe finds nothing serious, and the page fits, in ${colorScheme} at ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const expectSound = async () => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.filter(({ impact }) => ["serious", "critical"].includes(impact))).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    };

    await button(page, "Trap for BFS").click();
    await expect(page.locator("#lesson")).toBeVisible();
    await expectSound();

    await tab(page, "Cluster").click();
    await page.getByText("More options").click();
    await settled(page);
    await expectSound();

    await enter(page, "n[1-", "Hosts");
    await expect(status(page)).toContainText("Error");
    await expectSound();
  });
}

test("the user's own input takes an example's options and pings away, but not the user's own", async ({ page }) => {
  await tab(page, "Latencies").click();
  await button(page, "Ping table").click();
  await enter(page, "a,b,10\n");
  await expect(figure(page)).toHaveText("20");
  await control(page, "Round trips").check();
  await enter(page, "a,b,30\n");
  await expect(figure(page)).toHaveText("30");

  await tab(page, "Cluster").click();
  await button(page, "Regions").click();
  await enter(page, "admin\nn[1-9]\n", "Hosts");
  await expect(figure(page)).toHaveText("500");
  await button(page, "Undo").first().click();
  await expect(page.locator("#notes")).toContainText("at 4 sites");
});
