import assert from "node:assert/strict";
import { test } from "node:test";
import { changesSubject, nextView } from "../src/view";

const good = { title: "A", name: "A", svg: "<svg/>" };
const broken = { title: "A", name: "A", stale: true, message: "Line 3 has a syntax error." };

test("the last good picture outlasts any number of syntax errors", () => {
  const shown = nextView(nextView({ preview: good }, broken), broken);
  assert.deepEqual(shown, { preview: good, warning: `Showing the last good picture. ${broken.message}` });
  assert.deepEqual(nextView(shown, good), { preview: good });
});

test("with no picture to keep, the error is shown", () => {
  assert.deepEqual(nextView(undefined, broken), { preview: broken });
});

test("another definition never passes for a broken one", () => {
  const other = { ...broken, title: "B", name: "B", svg: "<svg></svg>" };
  assert.deepEqual(nextView({ preview: good }, other), { preview: other, warning: broken.message });
});

test("a typed word outlasts a syntax error, but not a move to another definition", () => {
  assert.ok(!changesSubject({ preview: good }, good));
  assert.ok(!changesSubject({ preview: good }, { title: "assert A =", stale: true }));
  assert.ok(changesSubject({ preview: good }, { title: "B" }));
});

test("a document with nothing to draw clears the picture", () => {
  assert.equal(nextView({ preview: good }, null).preview.svg, undefined);
});
