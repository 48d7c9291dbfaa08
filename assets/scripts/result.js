// The simulator's result. These stay standing, and only the enclosing form's server_state change.
// components/pages/simulator/first_paint.html has the same markup, for before any script has loaded.
(() => {
  const { createElement: h, Fragment, useLayoutEffect, useMemo } = React;

  // The length of lockdown, if that is all that has changed since the server last answered.
  function draggedTo(scenario, track) {
    if (!track) return undefined;
    const timeline = scenario.timeline.map((stage, index) => (index === track.stage ? { ...stage, days: 0 } : stage));
    if (!takeControl.same({ ...scenario, timeline }, track.without)) return undefined;
    return scenario.timeline[track.stage].days;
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

  // The result's words and numbers, or those of the track while lockdown's end is ahead of the server.
  function answerFor(scenario, result) {
    const days = draggedTo(scenario, result.track);
    const step = days !== result.track?.days && result.track.steps[days];
    if (!step) return result;
    const [card] = result.cards;
    const numbers = card.numbers.map((each, index) => ({ ...each, parts: step.parts[index] }));
    const odds = { ...card.odds, dots: Math.round(100 * step.chance) };
    return { headline: step.headline, change: step.change, cards: [{ ...card, numbers, odds }] };
  }

  function ResultPanel() {
    const { value, server_state } = takeControl.useForm();
    const { result } = server_state;
    useLayoutEffect(() => document.getElementById("first-paint")?.remove(), []);
    const charts = useMemo(() => result && h(Charts, { result }), [result]);
    if (!result) return h(takeControl.Timeline, { id: "timeline" });

    const { headline, change, cards } = answerFor(value, result);
    const hasTimeline = server_state.modes.includes("show-timeline");
    return h(
      Fragment,
      null,
      h(
        "p",
        { className: `context ${result.context_is_repeated ? "repeated" : ""}` },
        result.context,
        h("span", { className: "name" }, result.name),
      ),
      h("p", { className: "prompt" }, result.prompt),
      h(
        "div",
        { className: "headline", "data-longest": result.longest_headline, "aria-live": "polite", "aria-atomic": true },
        h("h1", null, headline),
      ),
      h(
        "div",
        { className: "stage" },
        h(takeControl.Cards, { cards }),
        result.remedy && h(takeControl.Buttons, { id: "seed-it", options: [result.remedy] }),
        hasTimeline && h(takeControl.Timeline, { id: "timeline", track: result.track }),
        charts,
      ),
      h("p", { className: "outlook" }, h("b", null, change), " ", result.outlook),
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
        h(
          "details",
          { id: "method", className: "drawer" },
          h("summary", null, "How this was worked out"),
          h(
            "div",
            { id: "key-figures", className: "drawer-body" },
            result.figures && h(takeControl.DataTable, result.figures),
            ...result.method.map((text) => h("p", null, text)),
          ),
        ),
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
  Object.assign(takeControl, { ResultPanel, ResultDetails, answerFor });
})();
