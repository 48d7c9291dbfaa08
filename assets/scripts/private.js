// Keeps a query that holds a user's file in this tab. The address shows only a key to it.
(() => {
  const KEPT = "own-queries";
  const MAX_CHARACTERS = 1_500_000;
  let remembered = null;

  // A copy stays in memory, for browsers that refuse storage.
  const kept = () => (remembered ??= JSON.parse(takeControl.storage("sessionStorage", KEPT) || "[]"));

  // The query to put in an address in place of this one.
  function publicQuery(query) {
    if (!new URLSearchParams(query).has("private")) return query;
    const key = kept().find((each) => each.query === query)?.key ?? Math.random().toString(36).slice(2);
    let room = MAX_CHARACTERS;
    const hasRoom = (each) => {
      room -= each.query.length;
      return room > 0;
    };
    remembered = [{ key, query }, ...kept().filter((each) => each.key !== key)].filter(hasRoom);
    takeControl.storage("sessionStorage", KEPT, JSON.stringify(remembered));
    return `?own=${key}`;
  }

  // The query that an address stands for. In another tab, a key stays as it is.
  function fullQuery(query) {
    const key = new URLSearchParams(query).get("own");
    return (key && kept().find((each) => each.key === key)?.query) || query;
  }

  function forgetQueries() {
    remembered = [];
    takeControl.storage("sessionStorage", KEPT, "");
    takeControl.storage("sessionStorage", "query", "");
  }

  // A page that comes back from the browser's cache must see what later pages stored.
  addEventListener("pageshow", () => {
    remembered = null;
  });

  window.takeControl ??= {};
  Object.assign(takeControl, { publicQuery, fullQuery, forgetQueries });
})();
