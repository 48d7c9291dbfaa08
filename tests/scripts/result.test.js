const assert = require("node:assert/strict");
const { test } = require("node:test");
const { load } = require("./load.js");

const { answerFor, batchesAround, completed, costHeights, movedTo } = load("form", "frames", "result", "track");

const plan = (days, rest = {}) => ({ timeline: [{ level: 4, days }, { level: 1 }], ...rest });
const step = (headline, chance) => ({ headline, chance, parts: [["", headline, ""]] });
const RESULT = {
  headline: "served",
  cards: [{ numbers: [{ label: "chance" }], odds: { dots: 50 } }],
  control: { path: "timeline.0.days", scale: 1, value: 1, scenario: plan(1) },
  track: { stage: 0, steps: [step("none", 0.1), step("one", 0.5), step("two", 0.9)] },
};

test("the answer follows lockdown's end, and waits for the server after any other change", () => {
  const dragged = answerFor(plan(2), RESULT);
  assert.deepEqual([dragged.headline, dragged.cards[0].odds.dots], ["two", 90]);
  for (const scenario of [plan(1), plan(3), plan(2, { seed: 5 })]) assert.equal(answerFor(scenario, RESULT), RESULT);
});

test("a very long lockdown does not flatten the dip in cost", () => {
  const heights = costHeights([5, 6, 4, ...Array(40).fill(5), 400], 2);
  assert.ok(heights[1] - heights[2] > 0.8);
});

test("a share is a frame's value only at a whole percentage", () => {
  const school = (vaccinated) => ({ immunity: { vaccinated } });
  const control = { path: "immunity.vaccinated", scale: 100, value: 85, scenario: school(0.85) };
  assert.deepEqual(
    [0.57, 0.575, null].map((each) => movedTo(school(each), control)),
    [57, undefined, undefined],
  );
});

test("frames are fetched outwards, and only within reach", () => {
  assert.equal(batchesAround(33, { batch: 14, last: 90, reach: 21 }).join(), "28,14,42,0");
});

test("a draft keeps the last track only while nothing but the main control has moved", () => {
  const whole = { ...RESULT, family: "a", key: "the key" };
  assert.equal(completed({ family: "a", headline: "new" }, whole).track, RESULT.track);
  const other = completed({ family: "b", headline: "new" }, whole);
  assert.deepEqual(
    [other.headline, other.key, other.track, other.oldTrack],
    ["new", "the key", undefined, RESULT.track],
  );
});
