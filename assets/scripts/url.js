// Keeps the address bar and the page in step, and remembers the tab's last good scenario.
(() => {
  let justArrived = true;
  let lastGesture = null;

  function UrlReader({ setProps }) {
    React.useEffect(() => {
      function visit() {
        justArrived = true;
        const last_good = takeControl.storage("sessionStorage", "query") ?? "";
        const { origin, pathname: path, search: query } = location;
        setProps({ visited: { origin, path, query, last_good, at: Date.now() } });
      }
      visit();
      addEventListener("popstate", visit);
      return () => removeEventListener("popstate", visit);
    }, []);
    return null;
  }

  // Arriving rewrites the address in full. Each later change is a step that Back can undo.
  function show(query, keepAddress, gesture) {
    const arriving = justArrived;
    justArrived = false;
    // A shared chart's link names its question.
    if (arriving) document.getElementById(location.hash.slice(1))?.closest(".question")?.scrollIntoView();
    if (arriving && keepAddress) return;
    if (query !== location.search) {
      const sameStep = arriving || (gesture !== null && gesture === lastGesture);
      history[sameStep ? "replaceState" : "pushState"](null, "", query);
      lastGesture = gesture;
    }
    if (query.startsWith("?g=")) return; // A game is not a scenario to follow the reader around.
    takeControl.storage("sessionStorage", "query", query);
    for (const link of document.querySelectorAll(".site-header nav a")) link.search = query;
  }

  function UrlWriter({ query, keep_address }) {
    takeControl.query = query;
    const gesture = takeControl.gesture.sent;
    // The browser takes a while over this, so the charts are painted first.
    React.useEffect(() => void requestAnimationFrame(() => setTimeout(show, 0, query, keep_address, gesture)), [query]);
    return null;
  }

  // Answers are cached for all readers, so their links to the simulator lack this reader's pins.
  function withPins(href) {
    const [link, ours] = [new URL(href, location), new URLSearchParams(location.search)];
    if (link.origin !== location.origin || !link.searchParams.has("t")) return href;
    for (const name of ["c", "overlay"]) if (ours.has(name)) link.searchParams.set(name, ours.get(name));
    return link.href;
  }
  for (const type of ["pointerdown", "click"]) {
    addEventListener(type, ({ target }) => {
      const link = target.closest?.(".answer a[href]");
      if (link) link.href = withPins(link.getAttribute("href"));
    });
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { UrlReader, UrlWriter, withPins });
})();
