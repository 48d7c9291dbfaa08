const assert = require("node:assert/strict");
const { test } = require("node:test");
const { load } = require("./load.js");

const { adjustScenario, rScale, written } = load("form", "scenario");

const SCENARIO = {
  start: "2020-03-01",
  population: 1000,
  hospital_capacity: 2,
  transmission: { 1: 1, 2: 0.8, 3: 0.4, 4: 0.2 },
  timeline: [{ level: 3, days: 5, transmission: 0.6 }, { level: 3, days: 5, transmission: 0.3 }, { level: 1 }],
  immunity: { immune: 0.5, vaccinated: 0.2, rollout: null },
};

function edited(path, value, before = SCENARIO) {
  const state = { population: 1000, beds_per_head: 0.002, modes: [] };
  return adjustScenario(before, written(before, path.split("."), value), path, state);
}

test("R and transmission convert both ways, allowing for immunity", () => {
  const { show, store } = rScale(
    {
      r: [
        [0, 1, 10],
        [0, 2, 29],
      ],
    },
    0.5,
  );
  assert.equal(show(0.5), 0.5);
  assert.equal(show(4), 5.5);
  assert.equal(store(5.5), 4);
});

test("a level's slider scales each of its stages by one factor", () => {
  const { timeline } = edited("transmission.3", 0.15);
  assert.deepEqual(
    timeline.map((stage) => stage.transmission),
    [0.3, 0.15, undefined],
  );
});

test("the immune and the vaccinated never add up to more than everyone", () => {
  assert.equal(edited("immunity.vaccinated", 0.8).immunity.immune, 0.2);
  assert.equal(edited("immunity.vaccinated", 0.3).immunity.immune, 0.5);
});

test("beds follow the population unless their number was given", () => {
  assert.equal(edited("population", 5000).hospital_capacity, 10);
  assert.equal(edited("population", 5000, { ...SCENARIO, hospital_capacity: 7 }).hospital_capacity, 7);
});

const PLAN = {
  ...SCENARIO,
  timeline: [{ level: 2, days: 30 }, { level: 4, days: 20 }, { level: 3, days: 9 }, { level: 1 }],
};
const lengths = (path, days) => edited(path, days, PLAN).timeline.map((stage) => stage.days);

test("the start of a stricter level moves alone", () => {
  assert.deepEqual(lengths("timeline.0.days", 23), [23, 27, 9, undefined]);
  assert.deepEqual(lengths("timeline.0.days", 55), [55, 0, 9, undefined]);
});

test("the start of a looser level takes the later stages with it", () => {
  assert.deepEqual(lengths("timeline.1.days", 13), [30, 13, 9, undefined]);
});
