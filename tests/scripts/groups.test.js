const assert = require("node:assert/strict");
const { test } = require("node:test");
const { load } = require("./load.js");

const { adjustGroups, written } = load("form", "groups");

const members = [
  { name: "A", share: 0.5 },
  { name: "B", share: 0.3 },
  { name: "C", share: 0.2 },
];
const before = { groups: { members, first_infected: "C", matrix: [[1]] } };
const edited = (path, value) => adjustGroups(before, written(before, path.split("."), value), path).groups;

test("the other groups divide what is left in their old proportions", () => {
  const shares = edited("groups.members.0.share", 0.8).members.map((each) => each.share);
  assert.deepEqual(shares, [0.8, 0.12, 0.08]);
});

test("removing a group drops the settings that depended on it", () => {
  const { matrix, first_infected } = edited("groups.members", members.slice(0, 2));
  assert.deepEqual([matrix, first_infected], [null, null]);
});
