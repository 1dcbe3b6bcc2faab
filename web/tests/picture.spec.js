// The picture is the plan, and can be read.
import {
  button,
  control,
  enter,
  example,
  expect,
  faultsOfGeometry,
  figure,
  generate,
  names,
  node,
  planOf,
  settled,
  spamway,
  tab,
  test,
} from "./support.js";

const SHAPES = [...spamway(["generate", "--help"]).stdout.matchAll(/^ +- ([a-z-]+):/gm)].map((match) => match[1]);

/** Runs in the page. It gives each name with its parent's, by where the branches start and end. */
function drawnParents() {
  const boxes = [...document.querySelectorAll("#graph .node")];
  const nameAt = (branch, length, step) => {
    const { x, y } = branch.getPointAtLength(length).matrixTransform(branch.getScreenCTM());
    const holds = ({ left, right, top, bottom }) => left < x + step && x + step < right && top < y && y < bottom;
    return boxes.find((box) => holds(box.getBoundingClientRect())).querySelector(".name").textContent;
  };
  const ends = (branch) => [nameAt(branch, branch.getTotalLength(), 4), nameAt(branch, 0, -4)];
  return Object.fromEntries([...document.querySelectorAll("#graph .branch")].map(ends));
}

async function expectThePlan(page, plan) {
  await expect(names(page)).toHaveCount(plan.nodes.length);
  await settled(page);
  const children = plan.nodes.filter(({ parent }) => parent !== null);
  expect(await page.evaluate(drawnParents)).toEqual(
    Object.fromEntries(children.map(({ name, parent }) => [name, parent])),
  );
  await expect(page.locator("#graph .node.critical .name")).toHaveText(plan.critical_path);
  expect(await page.evaluate(faultsOfGeometry)).toEqual([]);
}

test("every shape is drawn whole, with no name clipped or touched, and no branch across a node", async ({ page }) => {
  expect(SHAPES.length).toBeGreaterThan(8);
  for (const [shape, count] of [
    ...SHAPES.flatMap((shape) => [
      [shape, 15],
      [shape, 99],
    ]),
    ["sparse", 299],
  ]) {
    const network = generate(shape, count);
    await enter(page, network);
    await expectThePlan(page, planOf(network));
  }
});

test("a name of 40 characters is whole, and no two longer ones look alike", async ({ page }) => {
  await tab(page, "Latencies").click();
  const whole = [
    "Asia Pacific (Tokyo) ap-northeast-1",
    "compute001.hpc.example.org",
    "W".repeat(40),
    "東京データセンター",
  ];
  const star = (nodes) => `from,to,latency\n${nodes.map((name, index) => `hub,${name},${index + 1}\n`).join("")}`;
  await enter(page, star(whole));
  await expectThePlan(page, planOf(star(whole)));

  const filler = "x".repeat(30);
  const long = ["1", "2", "3"].flatMap((first) =>
    ["a", "b"].map((second) => filler + first + filler + second + filler),
  );
  await enter(page, star([...long, `${filler}-one-${filler}z`, `${filler}-two-${filler}z`, "y".repeat(500)]));
  await expect(names(page)).toHaveCount(10);
  const shown = await names(page).allTextContents();
  expect(new Set(shown).size).toBe(10);
  expect(shown.filter((name) => /one|two|y/.test(name)).map((name) => name.length <= 40)).toEqual([true, true, true]);
  expect(await page.evaluate(faultsOfGeometry)).toEqual([]);
});

test("a large network is folded around its whole critical path, and a fold opens on a click", async ({ page }) => {
  const countAll = async () => {
    const folds = await page.locator("#graph .fold").allTextContents();
    return folds.reduce((sum, text) => sum + Number(text.replace(/\D/g, "")), await names(page).count());
  };

  for (const [shape, count] of [
    ["chain", 400],
    ["star", 2000],
    ["grid", 3000],
  ]) {
    const network = generate(shape, count);
    await enter(page, network);
    await expect(page.locator("#graph .node.critical .name")).toHaveText(planOf(network).critical_path);
    expect(await countAll()).toBe(count + 1);
  }

  const before = await names(page).count();
  await page.locator("#graph .fold").first().click();
  await expect.poll(() => names(page).count()).toBeGreaterThan(before);
  expect(await countAll()).toBe(3001);
  expect(await page.evaluate(faultsOfGeometry)).toEqual([]);
  await button(page, "Fold again").click();
  await expect(names(page)).toHaveCount(before);

  await enter(page, generate("chain", 5000));
  await expect(page.locator("#graph .fold.critical")).toContainText("+ 2,001");
});

test("hosts are relays with their standbys, and leaves as node sets that open on a click", async ({ page }) => {
  await tab(page, "Cluster").click();
  await enter(page, "admin\ncompute[001-120].hpc.example.org\n", "Hosts");
  await control(page, "Standbys").check();
  const plan = planOf("admin\ncompute[001-120].hpc.example.org\n", "--hosts", "-", "--for", "clush", "--standby");
  const relays = plan.nodes.filter(({ standby }) => standby);
  expect(relays.length).toBeGreaterThan(1);

  await expect(node(page, "admin")).toContainText("head · lag 160");
  for (const { name, standby } of relays)
    await expect(node(page, name)).toContainText(`standby ${standby.split(".")[0]}`);
  expect(await page.evaluate(faultsOfGeometry)).toEqual([]);

  const set = page.locator("#graph .set.critical");
  await expect(set).toContainText(/compute\[\d+-\d+\]\.hpc\.example\.org/);
  const [before, count] = [
    await names(page).count(),
    Number(/(\d+) hosts/.exec(await set.locator(".caption").textContent())[1]),
  ];
  await set.click();
  await expect(names(page)).toHaveCount(before + count - 1);
});

test("the picture zooms, fits, and follows the round", async ({ page }) => {
  await enter(page, generate("chain", 99));
  await expect(names(page)).toHaveCount(100);
  await expect(node(page, "Z99")).not.toBeInViewport();
  await page.locator("#explanation button", { hasText: "Z99 gets the request" }).click();
  await expect(node(page, "Z99")).toBeInViewport();

  await button(page, "Fit").click();
  for (const name of ["Z0", "Z99"]) await expect(node(page, name)).toBeInViewport();
  await button(page, "Zoom in").click();
  await expect(node(page, "Z99")).not.toBeInViewport();
});

test("the answer, the picture and the reason are in the first screen of each tab", async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 800 });
  for (const name of ["Contest", "Latencies", "Cluster"]) {
    await tab(page, name).click();
    await settled(page);
    for (const part of [
      figure(page),
      page.locator("#viewport"),
      page.locator("#reasons p").first(),
      button(page, "Save"),
    ]) {
      await expect(part).toBeInViewport({ ratio: 1 });
    }
  }
  await expect(page.locator("#run")).toBeInViewport({ ratio: 1 });

  await tab(page, "Contest").click();
  await enter(page, example("sample2.in"));
  await expect(page.locator("#why")).toBeInViewport({ ratio: 1 });
});
