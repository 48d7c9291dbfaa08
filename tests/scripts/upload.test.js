const assert = require("node:assert/strict");
const { test } = require("node:test");
const { load } = require("./load.js");

const { withRole } = load("upload");

const COLUMNS = ["day", "onset", "cases", "dead"];
const ROLES = ["date_column", "", "cases_column", "deaths_column"];

test("a file has one date column, so a new one replaces the old", () => {
  assert.deepEqual(withRole({}, COLUMNS, ROLES, 1, "date_column"), { date_column: ["onset"] });
});

test("freeing a column of counts spells out every count, so that no guess fills the gap", () => {
  const answers = withRole({}, COLUMNS, ROLES, 3, "");
  assert.deepEqual(answers.cases_column, ["cases"]);
  assert.equal(answers.deaths_column, "none");
});
