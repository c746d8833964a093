import assert from "node:assert/strict";
import { test } from "node:test";
import { nextView } from "../src/view";

const good = { title: "A", svg: "<svg/>" };
const broken = { title: "A", stale: true, message: "Line 3 has a syntax error." };

test("the last good picture outlasts any number of syntax errors", () => {
  const shown = nextView(nextView({ preview: good }, broken), broken);
  assert.deepEqual(shown, { preview: good, warning: broken.message });
  assert.deepEqual(nextView(shown, good), { preview: good });
});

test("with no picture to keep, the error is shown", () => {
  assert.deepEqual(nextView(undefined, broken), { preview: broken });
});

test("a document with nothing to draw clears the picture", () => {
  assert.equal(nextView({ preview: good }, null).preview.svg, undefined);
});
