// Keeps the address bar and the page in step, and remembers the tab's last good scenario.
(() => {
  let justArrived = true;
  let lastGesture = null;
  let visits = 0;

  function UrlReader({ setProps }) {
    React.useEffect(() => {
      function visit() {
        justArrived = true;
        const last_good = takeControl.storage("sessionStorage", "query") ?? "";
        const { origin, pathname: path, search } = location;
        setProps({ visited: { origin, path, query: takeControl.fullQuery(search), last_good, count: visits++ } });
      }
      visit();
      addEventListener("popstate", visit);
      const links = new MutationObserver(hidePrivateLinks);
      links.observe(document.body, { subtree: true, childList: true, attributeFilter: ["href"] });
      return () => {
        removeEventListener("popstate", visit);
        links.disconnect();
      };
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
    const shown = takeControl.publicQuery(query);
    if (shown !== location.search) {
      const sameStep = arriving || (gesture !== null && gesture === lastGesture);
      history[sameStep ? "replaceState" : "pushState"](null, "", shown);
      lastGesture = gesture;
    }
    if (query.startsWith("?g=")) return; // A game is not a scenario to follow the reader around.
    takeControl.storage("sessionStorage", "query", query);
    for (const link of document.querySelectorAll(".site-header nav a")) link.search = shown;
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
    const [link, ours] = [new URL(href, location), new URLSearchParams(takeControl.fullQuery(location.search))];
    if (link.origin !== location.origin || !link.searchParams.has("t")) return href;
    for (const name of ["c", "overlay"]) if (ours.has(name)) link.searchParams.set(name, ours.get(name));
    if (ours.has("c") && ours.get("private")?.includes("t")) link.searchParams.set("private", "t");
    link.search = takeControl.publicQuery(link.search);
    return link.href;
  }

  // The server marks each link that holds a user's file, and the link then gives only its key.
  function hidePrivateLinks() {
    for (const link of document.querySelectorAll('a[href*="private="]:not([download])')) {
      if (!new URLSearchParams(link.search).has("private")) continue;
      if (link.closest(".answer")) link.href = withPins(link.href);
      const shown = takeControl.publicQuery(link.search);
      if (shown !== link.search) link.search = shown;
    }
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
