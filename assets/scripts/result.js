// The simulator's result. These stay standing, and only the enclosing form's server_state change.
// components/pages/simulator/first_paint.html has the same markup, for before any script has loaded.
(() => {
  const { createElement: h, Fragment, useLayoutEffect, useMemo } = React;

  // The length of lockdown, if that is all that has changed since the server last answered.
  function draggedTo(scenario, lockdown) {
    if (!lockdown) return undefined;
    const timeline = scenario.timeline.map((stage, index) =>
      index === lockdown.stage ? { ...stage, days: 0 } : stage,
    );
    if (!takeControl.same({ ...scenario, timeline }, lockdown.without)) return undefined;
    return scenario.timeline[lockdown.stage].days;
  }

  function Charts({ result: { strip, charts, chosen } }) {
    const chart = ({ name, title, figure, svg, height }) =>
      h(takeControl.Chart, {
        key: name,
        id: name === "timelines" ? name : `chart-${name}`,
        label: title,
        figure,
        svg,
        height,
      });
    const captioned = (each) =>
      h(
        "figure",
        { key: each.name, className: `${each.name} ${each.name === chosen ? "chosen" : ""}` },
        h("figcaption", null, h("h2", null, each.title), h("span", null, each.note)),
        chart(each),
      );
    return h(
      "div",
      { id: "charts", className: "charts" },
      h(
        "div",
        { className: "timelines" },
        strip?.name === "levels" && h("h2", null, strip.title),
        strip && chart(strip),
      ),
      charts.map(captioned),
    );
  }

  function KeyFigures({ result: { figures, basis, remedy } }) {
    return h(
      "div",
      { id: "key-figures", className: "key-figures" },
      figures && h(takeControl.DataTable, figures),
      basis && h("p", null, basis),
      remedy && h(takeControl.Buttons, { id: "seed-it", options: [remedy] }),
    );
  }

  function ResultPanel() {
    const { value, server_state } = takeControl.useForm();
    const { result } = server_state;
    useLayoutEffect(() => document.getElementById("first-paint")?.remove(), []);
    const [charts, figures] = useMemo(
      () => [Charts, KeyFigures].map((part) => result && h(part, { result })),
      [result],
    );
    if (!result) return h(takeControl.Timeline, { id: "timeline" });

    const days = draggedTo(value, result.lockdown);
    const headline = (days !== result.lockdown?.days && result.lockdown.headlines[days]) || result.headline;
    return h(
      Fragment,
      null,
      h("p", { className: "context" }, result.context, h("span", { className: "name" }, result.name)),
      h(
        "div",
        { className: "stage" },
        h(
          "div",
          {
            className: "headline",
            "data-longest": result.longest_headline,
            "aria-live": "polite",
            "aria-atomic": true,
          },
          h("h1", null, headline),
        ),
        !server_state.modes.includes("outbreak") && h(takeControl.Timeline, { id: "timeline", track: result.lockdown }),
        charts,
      ),
      h("p", { className: "outlook" }, result.outlook),
      h("p", { className: `guide ${result.changed ? "changed" : ""}` }, result.guide),
      figures,
    );
  }

  function ResultDetails() {
    const { result } = takeControl.useForm().server_state;
    return useMemo(() => {
      if (!result) return null;
      const tables = result.tables.map((table) =>
        h(takeControl.DataTable, { ...table, key: table.name, captioned: true }),
      );
      return h(
        "div",
        { id: "details", className: "details" },
        h("p", { className: "caption" }, result.key),
        tables.length > 0 && h("div", { id: "comparison", className: "comparison" }, tables),
        h(
          "div",
          { className: "brief" },
          h("h2", null, "Assumptions"),
          ...result.brief.map((text) => h("p", null, text)),
        ),
      );
    }, [result]);
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { ResultPanel, ResultDetails });
})();
