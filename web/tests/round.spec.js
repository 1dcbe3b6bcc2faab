// The picture, the clock and the sentences tell one round.
import {
  button,
  control,
  enter,
  example,
  expect,
  figure,
  generate,
  names,
  node,
  planOf,
  spamway,
  test,
} from "./support.js";

/** Runs in the page. */
function moment() {
  const activities = [...document.querySelectorAll("#graph .node")].map((box) => [
    box.querySelector(".name").textContent,
    box.dataset.activity,
  ]);
  return {
    clock: Number(document.querySelector("#clock").textContent.split(" ")[0]),
    told: [...document.querySelectorAll("#now li")].map((line) => line.textContent),
    activities: Object.fromEntries(activities),
    requests: document.querySelectorAll("#graph .request").length,
    replies: document.querySelectorAll("#graph .reply").length,
  };
}

/** What the picture of a contest's round must show, from the command's plan. Each link takes 10. */
function expectedAt(time, { nodes }) {
  const within = (from, length) => from <= time && time < from + length;
  const activityOf = ({ name, parent, lag, request_received, reply_sent }) => {
    if (time < request_received) return "idle";
    if (time >= reply_sent) return "done";
    const replies = nodes.filter((child) => child.parent === name).map((child) => child.reply_sent + 10);
    return [...(parent ? [request_received] : []), ...replies].some((from) => within(from, lag))
      ? "reading"
      : "waiting";
  };
  const children = nodes.filter(({ parent }) => parent !== null);
  return {
    activities: Object.fromEntries(nodes.map((each) => [each.name, activityOf(each)])),
    requests: children.filter((child) => within(child.request_received - 10, 10)).length,
    replies: children.filter((child) => within(child.reply_sent, 10)).length,
  };
}

/** The command's sentences for each time. */
function sentencesOf(network) {
  const byTime = new Map();
  for (const [, time, sentence] of spamway(["explain"], network).stdout.matchAll(/^At +(\d+), (.*)$/gm)) {
    byTime.set(Number(time), [...(byTime.get(Number(time)) ?? []), `At ${time}, ${sentence}`]);
  }
  return byTime;
}

test("each step goes to the command's next event, and tells all that happens then", async ({ page }) => {
  for (const network of [generate("sparse", 15), generate("star", 6), example("sample2.in")]) {
    const [plan, sentences] = [planOf(network), sentencesOf(network)];
    await enter(page, network);
    await expect(figure(page)).toHaveText(String(plan.round_time));

    for (const [clock, told] of sentences) {
      await button(page, "Next event").click();
      expect(await page.evaluate(moment)).toEqual({ clock, told, ...expectedAt(clock, plan) });
    }
    await button(page, "Previous event").click();
    expect((await page.evaluate(moment)).clock).toBe([...sentences.keys()].at(-2));
  }
});

test("every frame of a playing round shows the time on its clock", async ({ page }) => {
  const network = example("sample2.in");
  const [plan, sentences] = [planOf(network), sentencesOf(network)];
  await control(page, "Speed").selectOption("4");
  await button(page, "Play").click();

  for (let shown = { clock: 0 }; shown.clock < 164; ) {
    shown = await page.evaluate(moment);
    const [, told] = [...sentences].findLast(([time]) => time <= shown.clock);
    expect(shown).toEqual({ clock: shown.clock, told, ...expectedAt(shown.clock, plan) });
  }
  await expect(button(page, "Play")).toBeVisible();
});

test("a round of more than 40 nodes has a sentence for every step of every node", async ({ page }) => {
  await enter(page, generate("grid", 48));
  await expect(names(page)).toHaveCount(49);
  await expect(page.locator("#explanation li", { hasText: "gets the request" })).toHaveCount(48);
});

test("a click on a sentence goes to its time, which the timeline marks", async ({ page }) => {
  await page.locator("#explanation button", { hasText: "At 132," }).click();
  await expect(page.locator("#clock")).toHaveText("132 of 164");
  await expect(node(page, "Z5")).toHaveAttribute("data-activity", "done");

  await control(page, "Moment of the round").fill("100");
  const picture = spamway(["plan", "--format", "svg"], example("sample2.in")).stdout;
  const tick =
    Number(/class="grid" x1="([\d.]+)"[^\n]*\n[^\n]*>100</.exec(picture)[1]) / Number(/width="(\d+)"/.exec(picture)[1]);
  const [frame, cursor] = await Promise.all(["#timeline", "#cursor"].map((id) => page.locator(id).boundingBox()));
  expect(cursor.x + cursor.width / 2).toBeCloseTo(frame.x + tick * frame.width, 0);
});

test("the legend has each state that a node can be in", async ({ page }) => {
  const states = await page
    .locator("#legend [data-activity]")
    .evaluateAll((keys) => keys.map((key) => key.dataset.activity));
  expect(states).toEqual(["reading", "sending", "waiting", "done"]);
});

test("no sentence is cut off on a phone", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  for (const _ of sentencesOf(example("sample2.in"))) {
    await button(page, "Next event").click();
    const overflow = await page
      .locator("#now")
      .evaluate((now) => [now.scrollWidth - now.clientWidth, now.scrollHeight - now.clientHeight]);
    expect(overflow).toEqual([0, 0]);
  }
});
