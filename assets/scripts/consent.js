// Shows what an address would hold of the user's file, and makes the address only once they agree.
(() => {
  const { createElement: h, Fragment, useEffect, useState } = React;

  function useShared(root, asked, isNeeded) {
    const [answer, setAnswer] = useState(null);
    const body = JSON.stringify(asked);
    useEffect(() => {
      if (!isNeeded) return;
      const request = new AbortController();
      const { signal } = request;
      fetch(`${root}share`, { method: "POST", headers: { "Content-Type": "application/json" }, body, signal })
        .then((response) => response.json())
        .catch(() => ({ error: "the server could not be reached" }))
        .then((found) => signal.aborted || setAnswer({ ...found, body }));
      return () => request.abort();
    }, [body]);
    if (!isNeeded) return { query: asked.query, holds: [], isCurrent: true };
    return answer && { ...answer, isCurrent: answer.body === body };
  }

  // `chart` is empty for the simulator, whose query holds nothing of other pages.
  function Consent({ root, query, chart, action, body }) {
    const [extras, setExtras] = useState({});
    const [agreed, setAgreed] = useState(false);
    const isNeeded = Boolean(chart) || new URLSearchParams(query).has("private");
    const shared = useShared(root, { query, chart, whole_page: action === "share", ...extras }, isNeeded);
    if (!shared || (agreed && !shared.isCurrent)) return takeControl.progressBar("Making the link…");
    if (shared.error) return h("p", { className: "notice" }, `This cannot be shared: ${shared.error}.`);
    if (agreed || !shared.holds.length) return React.cloneElement(body, { query: shared.query, isOwn: agreed });

    const extra = ([name, label]) =>
      h(
        "label",
        { key: name, className: "switch" },
        h("input", {
          id: `share-${name}`,
          type: "checkbox",
          onChange: ({ target }) => setExtras({ ...extras, [name]: target.checked }),
        }),
        label,
      );
    const optional = Object.entries(shared.optional);
    const who =
      action === "download"
        ? "The address that makes the download goes to this server, and a saved file may repeat it."
        : "Anyone who gets the address can read all of it.";
    return h(
      "div",
      { id: "consent", className: "fields" },
      h("p", null, "This chart comes from your file. Its address will hold your choices, and:"),
      h(
        "ul",
        null,
        shared.holds.map((each) => h("li", { key: each }, each)),
      ),
      optional.length > 0 &&
        h(Fragment, null, h("p", null, "Left out unless you turn it on:"), h("div", null, optional.map(extra))),
      shared.optional.dates && h("p", { className: "hint" }, "Without those dates, a fit can differ a little."),
      h("p", null, who),
      h(
        "div",
        { className: "buttons" },
        h("button", { id: "agree", className: "primary", onClick: () => setAgreed(true) }, `Agree and ${action}`),
      ),
    );
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { Consent });
})();
