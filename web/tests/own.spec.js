// The user's own tree.
import { join } from "node:path";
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
  names,
  node,
  openElsewhere,
  planOf,
  spamway,
  tab,
  test,
} from "./support.js";

/** The command's time for the plan with one node moved, or undefined if it refuses that plan. */
function timeByCommand(network, plan, child, parent, options) {
  const nodes = plan.nodes.map((each) => ({ name: each.name, parent: each.name === child ? parent : each.parent }));
  const folder = folderWith({ "tree.json": JSON.stringify({ nodes }) });
  const { status, stdout } = spamway(["check", "-", join(folder, "tree.json"), ...options], network);
  return status === 0 ? Number.parseFloat(stdout) : undefined;
}

for (const [name, sample, file, options] of [
  ["Contest", "Sample 2", "sample2.in", []],
  ["Latencies", "Ping table", "pings.csv", ["--round-trips", "--fanout", "3"]],
]) {
  test(`${sample} offers just the parents that the command accepts, with its times`, async ({ page }) => {
    const network = example(file);
    const plan = planOf(network, ...options);
    await tab(page, name).click();
    await button(page, sample).click();
    await expect(figure(page)).toHaveText(String(plan.round_time));

    for (const { name: child } of plan.nodes.filter(({ parent }) => parent !== null)) {
      const times = plan.nodes.map(({ name }) => [name, timeByCommand(network, plan, child, name, options)]);
      const expected = times.filter(([, time]) => time !== undefined).map(([name, time]) => `${name} ${time}`);
      await control(page, "Node").selectOption({ label: child });
      const offered = async () =>
        (await page.locator("#parents button").allTextContents()).map((text) => text.replace(" ms", ""));
      await expect.poll(async () => (await offered()).sort()).toEqual(expected.sort());
    }
  });
}

test("a tree is made in the picture, travels in the address, and ends with its network", async ({ page, browser }) => {
  await node(page, "Z2").click();
  await expect(page.locator("#graph .offered .name")).toHaveText(["Z6"]);
  await node(page, "Z6").click();
  await expect(page.locator("#own-verdict")).toContainText(/takes 230.*164.*66 slower/);

  const pupil = await openElsewhere(browser, page.url());
  await expect(pupil.locator("#own-verdict")).toContainText("takes 230");
  await button(pupil, "Back to the best").click();
  await expect(pupil).not.toHaveURL(/tree=/);

  await enter(page, example("sample1.in"));
  await expect(figure(page)).toHaveText("70");
  await expect(page.locator("#own-verdict")).toBeHidden();
});

test("a link whose tree does not fit says so", async ({ browser }) => {
  for (const tree of ["0.2.1", "0x99999999999", "0.0.7", "lost"]) {
    const page = await openElsewhere(browser, `${ADDRESS}#tab=latencies&tree=${tree}&network=a,b,1%0Ab,c,1`);
    await expect(page.locator("#own-verdict")).toContainText("does not fit");
    await expect(figure(page)).toHaveText("4");
  }
});

test("a host may be moved under a relay, and every relay keeps a standby", async ({ page }) => {
  await tab(page, "Cluster").click();
  await enter(page, "admin\nn[1-120]\n", "Hosts");
  await control(page, "Standbys").check();
  await expect(page.locator("#graph")).toContainText("standby");
  const relays = await page.locator("#graph .node", { hasText: "standby" }).count();

  await page.locator("#graph .set.critical").click();
  await page.locator("#graph .node:not(.set, .head)", { hasNotText: "standby" }).last().click();
  await page.locator('#parents button[aria-pressed="false"]').first().click();
  await expect(page.locator("#own-verdict")).toContainText("Under clush, your tree");
  await expect(page.locator("#graph .node", { hasText: "standby" })).toHaveCount(relays);
});

test("the trap opens with the tree of fewest hops beside the best, and says why it loses", async ({ page }) => {
  await button(page, "Trap for BFS").click();
  await expect(page.locator("#own-verdict")).toContainText(/takes 185.*95/);
  await expect(page.locator("#graph .critical .name")).toHaveText(["Z0", "Z1", "Z4"]);
  await expect(page.locator("#best-graph .critical .name")).toHaveText(["Z0", "Z2", "Z3", "Z4"]);
  await expect(page.locator("#lesson")).toContainText("Z1, which takes 60");
  await expect(node(page, "Z1")).toContainText("lag 60");
  await expect(names(page)).toHaveCount(5);
});

test("both trees play on one clock", async ({ page }) => {
  await button(page, "Trap for BFS").click();
  await expect(page.locator("#lesson")).toBeVisible();
  await control(page, "Moment of the round").fill("100");
  await expect(page.locator('#best-graph [data-activity="done"]')).toHaveCount(5);
  await expect(node(page, "Z4")).toHaveAttribute("data-activity", "reading");
});

test("the tree outlasts an option that it breaks, an undone example, and a link that lacks its input", async ({
  page,
  browser,
}) => {
  const files = asFiles({ "monday.csv": "a,b,1\nb,c,1\na,c,5\n", "friday.csv": "a,b,1\nb,c,1\na,c,5\n" });
  const verdict = (page) => page.locator("#own-verdict");
  await tab(page, "Latencies").click();
  await control(page, "Open files").setInputFiles(files);
  await node(page, "c").click();
  await button(page, "a 10").click();
  await expect(verdict(page)).toContainText("takes 10");

  await control(page, "Fan-out").fill("1");
  await expect(verdict(page)).toContainText("does not fit");
  await control(page, "Fan-out").fill("");
  await expect(verdict(page)).toContainText("takes 10");

  await button(page, "Ping table").click();
  await expect(verdict(page)).toBeHidden();
  await button(page, "Undo").click();
  await expect(verdict(page)).toContainText("takes 10");

  const pupil = await openElsewhere(browser, page.url());
  await control(pupil, "Open files").setInputFiles(files);
  await expect(verdict(pupil)).toContainText("takes 10");
});

test("on a phone, the parents of a chosen node come into view", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 700 });
  await node(page, "Z6").click();
  await expect(page.locator("#parents button").last()).toBeInViewport();
});
