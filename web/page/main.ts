import { showMessage } from "./answer/status";
import { Core, compileCore } from "./core";
import { Page } from "./page";

async function start(): Promise<void> {
  const module = await compileCore();
  const helper = new Core(module);
  const page = new Page(module, helper, await helper.ask("start", module));
  await page.form.start();
}

start().catch((error) => showMessage("error", `this browser could not start the page (${error}).`));
