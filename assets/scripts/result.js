// The simulator's result. These stay standing, and only the enclosing form's server_state change.
// components/pages/simulator/first_paint.html has the same markup, for before any script has loaded.
(() => {
  const { createElement: h, Fragment, useLayoutEffect, useMemo, useRef } = React;

  function Charts({ result: { strip, charts, chosen }, frame }) {
    const chart = ({ name, title, figure, svg, height }) =>
      h(takeControl.Chart, {
        key: name,
        id: name === "timelines" ? name : `chart-${name}`,
        label: title,
        figure,
        svg,
        cover: frame?.charts[name]?.svg,
        height,
      });
    const captioned = (each) =>
      h(
        "figure",
        { key: each.name, className: `${each.name} ${each.name === chosen ? "chosen" : ""}` },
        h("figcaption", null, h("h2", null, each.title), h("span", null, (frame?.charts[each.name] ?? each).note)),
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

  // The result's words and numbers, or a frame's or the track's while a drag is ahead of the server.
  function answerFor(scenario, result) {
    const value = takeControl.movedTo(scenario, result.control);
    if (value === result.control?.value) return result;
    const frame = takeControl.frameFor(scenario, result);
    if (frame) return { ...frame, frame };
    const step = result.track?.steps[value];
    if (!step) return result;
    const [card] = result.cards;
    const numbers = card.numbers.map((each, index) => ({ ...each, parts: step.parts[index] }));
    const odds = { ...card.odds, dots: Math.round(100 * step.chance) };
    return {
      headline: step.headline,
      change: step.change,
      outlook: step.outlook,
      cards: [{ ...card, numbers, odds }],
    };
  }

  // A draft lacks all but the headline, numbers and charts, so the last whole result stands in for the
  // rest. Its track and frames hold only if nothing but the main control has moved since.
  function completed(draft, whole) {
    const alike = draft.prompt === whole?.prompt ? whole : {};
    const { family, longest_headline, track, frames, method = [], key, tables = [], brief = [], figures } = alike;
    const borrowed = draft.family === family ? { track, frames } : { oldTrack: track };
    return { longest_headline, method, key, tables, brief, figures, ...borrowed, ...draft };
  }

  function useResult() {
    const { result } = takeControl.useForm().server_state;
    const whole = useRef();
    if (result && !result.is_draft) whole.current = result;
    return useMemo(() => (result?.is_draft ? completed(result, whole.current) : result), [result]);
  }

  // The longest headline of a drag holds its room, so that the timeline does not jump back and forth.
  function useLongest(headline, longestAhead) {
    const longest = useRef("");
    if (!takeControl.gesture.pointerDown) longest.current = "";
    for (const each of [headline, longestAhead]) if (each?.length > longest.current.length) longest.current = each;
    return longest.current;
  }

  function ResultPanel() {
    const { value, server_state } = takeControl.useForm();
    const result = useResult();
    useLayoutEffect(() => document.getElementById("first-paint")?.remove(), []);
    takeControl.useFrames(result);
    const { headline, change, outlook, cards, frame } = result ? answerFor(value, result) : {};
    const charts = useMemo(() => result && h(Charts, { result, frame }), [result, frame]);
    const longest = useLongest(headline, result?.longest_headline);
    if (!result) return h(takeControl.Timeline, { id: "timeline" });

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
        { className: "headline", "data-longest": longest, "aria-live": "polite", "aria-atomic": true },
        h("h1", null, headline),
      ),
      h(
        "div",
        { className: "stage" },
        h(takeControl.Cards, { id: "numbers", cards }),
        result.remedy && h(takeControl.Buttons, { id: "seed-it", options: [result.remedy] }),
        hasTimeline && h(takeControl.Timeline, { id: "timeline", track: result.track, oldTrack: result.oldTrack }),
        charts,
      ),
      h("p", { className: "outlook" }, h("b", null, change), " ", outlook),
    );
  }

  function ResultDetails() {
    const result = useResult();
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
  Object.assign(takeControl, { ResultPanel, ResultDetails, answerFor, completed });
})();
