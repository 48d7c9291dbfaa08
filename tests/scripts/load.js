// Runs the app's scripts outside a browser, so that their logic can be called directly.
const fs = require("node:fs");
const path = require("node:path");

const SCRIPTS = path.join(__dirname, "../../assets/scripts");

// Returns `takeControl` as these scripts leave it. Nothing is rendered, so React is a stub.
function load(...names) {
  const takeControl = {};
  const globals = { takeControl, window: { takeControl }, React: { createContext() {} }, addEventListener() {} };
  for (const name of names) {
    const source = fs.readFileSync(path.join(SCRIPTS, `${name}.js`), "utf8");
    new Function(...Object.keys(globals), source)(...Object.values(globals));
  }
  return takeControl;
}

module.exports = { load };
