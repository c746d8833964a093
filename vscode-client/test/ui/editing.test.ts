/** One sitting in real VS Code, against the `fadsl-lsp` on PATH. Each test starts where the last one ended. */

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { Workbench } from "./workbench";

const SOURCE = `alphabet a, b

// Words that end in abb
nfa Ends {
  start q0
  accept q3
  q0 -a,b-> q0
  q0 -a-> q1
  q1 -b-> q2
  q2 -b-> q3
}

assert Ends accepts "abb", "babb"
assert Ends == /(a|b)*bb/
`;

let code: Workbench;
before(async () => {
  code = await Workbench.launch({ "ends.auto": SOURCE });
});
after(() => code?.close());

let failed = false;

/** A failure leaves a screenshot behind, and skips the steps that build on it. */
function step(title: string, action: () => Promise<void>): void {
  test(title, async (context) => {
    if (failed) {
      return context.skip();
    }
    await action().catch(async (error) => {
      failed = true;
      await code.keepEvidence();
      throw error;
    });
  });
}

const state = (name: string) => code.preview.locator(`.state:has(> title:text-is("${name}"))`);
const atFrame = (count: string) => code.preview.locator("#frame-count", { hasText: count }).waitFor();
const litStates = async () => (await code.preview.locator(".state.lit > title").allTextContents()).sort();

step("the preview draws the automaton under the cursor", async () => {
  await code.open("ends.auto");
  await code.page.locator(".squiggly-error").first().waitFor();
  await code.command("View: Toggle Primary Side Bar Visibility");
  await code.goToLine("q2 -b-> q3");
  await code.command("fadsl: Show Preview");
  await state("q3").waitFor();
  assert.equal(await code.preview.locator("#title").textContent(), "Ends");
  assert.equal(await code.preview.locator(".state").count(), 4);
});

step("a syntax error keeps the last good picture", async () => {
  await code.goToLine("q2 -b-> q3");
  await code.page.keyboard.type("\nlost -a");
  await code.preview.locator("#warning").waitFor();
  assert.equal(await code.preview.locator(".state").count(), 4);
  await code.screenshot("stale");
});

step("a mistake gets a squiggle and a mark, and its quick fix removes it", async () => {
  await code.page.keyboard.type("-> q3");
  await code.page.locator(".squiggly-warning").first().waitFor();
  await state("lost").and(code.preview.locator(".warning")).waitFor();
  await code.screenshot("finding");
  await code.page.keyboard.press("Home");
  await code.page.keyboard.press("Control+.");
  await code.page
    .locator(".action-widget .monaco-list-row", { hasText: /Remove.*lost/ })
    .first()
    .waitFor();
  await code.page.keyboard.press("Enter");
  await code.line("lost").waitFor({ state: "detached" });
  await code.page.locator(".squiggly-warning").waitFor({ state: "detached" });
  await state("lost").waitFor({ state: "detached" });
});

step("a click on a state goes to its source", async () => {
  await state("q3").click();
  await code.page.locator(".statusbar-item", { hasText: "Ln 6," }).waitFor();
});

step("a counterexample runs on a click", async () => {
  await code.preview.locator(".counterexample", { hasText: "bb" }).first().click();
  await code.preview.locator("#verdict.rejected").waitFor();
  assert.deepEqual(await code.preview.locator("#tape .cell").allTextContents(), ["b", "b"]);
});

step("a word steps forwards and backwards, with every current state lit", async () => {
  await code.preview.locator("#word").fill("babb");
  await atFrame("0 / 4");
  assert.deepEqual(await litStates(), ["q0"]);
  await code.preview.locator("#word").press("Enter");
  await code.preview.locator("#frame-forward").click();
  assert.deepEqual(await litStates(), ["q0", "q1"]);
  await code.page.keyboard.press("End");
  assert.deepEqual(await litStates(), ["q0", "q3"]);
  await code.page.keyboard.press("ArrowLeft");
  await atFrame("3 / 4");
  assert.deepEqual(await litStates(), ["q0", "q2"]);
});

step("the picture zooms, pans and fits again", async () => {
  const box = async () => (await state("q1").boundingBox()) ?? assert.fail("q1 is not drawn");
  const fitted = await box();
  await code.preview.locator("#zoom-in").click();
  const zoomed = await box();
  assert.ok(zoomed.width > fitted.width);
  await code.page.mouse.move(zoomed.x, zoomed.y);
  await code.page.mouse.down();
  await code.page.mouse.move(zoomed.x, zoomed.y + 50);
  await code.page.mouse.up();
  assert.equal(Math.round((await box()).y - zoomed.y), 50);
  await code.preview.locator("#zoom-fit").click();
  assert.deepEqual(await box(), fitted);
});

step("the picture takes each theme's colours", async () => {
  const themes = { light: "Light Modern", "high-contrast": "Dark High Contrast", dark: "Dark Modern" };
  const inks = new Set<string>();
  for (const [kind, name] of Object.entries(themes)) {
    await code.goToLine("start q0");
    await code.useTheme(name, `vscode-${kind}`);
    await code.screenshot(kind);
    const outline = state("q1").locator(".shape");
    inks.add(
      await outline.evaluate((shape) => shape.ownerDocument.defaultView.getComputedStyle(shape).stroke),
    );
  }
  assert.equal(inks.size, 3);
});

step("an example opens with its preview", async () => {
  await code.command("fadsl: New Example");
  await code.choose("Pushdown automaton");
  await code.goToLine("bottom Z");
  await code.preview.locator("#title", { hasText: "Double" }).waitFor();
  await code.preview.locator("#word").fill("aabbbb");
  await code.preview.locator("#verdict.accepted").waitFor();
  await code.preview.locator("#frame-forward").click();
  assert.deepEqual(await code.preview.locator("#stack .cell").allTextContents(), ["A", "A", "Z"]);
  await code.screenshot("pda");
});
