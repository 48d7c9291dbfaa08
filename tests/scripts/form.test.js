const assert = require("node:assert/strict");
const { test } = require("node:test");
const { load } = require("./load.js");

const { same, typedNumber, typedNumbers, written } = load("form", "inputs");

test("numbers are read as people type them", () => {
  const typed = { "1,200": 1200, "1 200": 1200, "2,5": 2.5, "0,125": 0.125, "-3.5": -3.5, "": null, lots: "lots" };
  for (const [text, number] of Object.entries(typed)) assert.equal(typedNumber(text), number);
});

test("a row or a column pasted from a spreadsheet is a list", () => {
  for (const text of ["1,200\t30\t4", "1,200\n30\n4\n", "1200,30,4", "1200; 30; 4", "1,200, 30, 4"]) {
    assert.deepEqual(typedNumbers(text), [1200, 30, 4]);
  }
});

test("an edit copies only what lies on its path", () => {
  const before = { timeline: [{ days: 1 }, { days: 2 }], seeding: {} };
  const after = written(before, ["timeline", "1", "days"], 9);
  assert.deepEqual(after.timeline, [{ days: 1 }, { days: 9 }]);
  assert.equal(before.timeline[1].days, 2);
  assert.equal(after.seeding, before.seeding);
});

test("values are compared by content, and null differs from an empty object", () => {
  assert.ok(same({ a: [1, { b: 2 }], c: undefined }, { a: [1, { b: 2 }] }));
  assert.ok(!same({ a: [1, 2] }, { a: [1, 2, 3] }));
  assert.ok(!same(null, {}));
});
