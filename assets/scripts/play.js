// The Play page's weekly turn. components/pages/play/widgets.py documents these components.
(() => {
  const { createElement: h, Fragment, useEffect, useRef, useState } = React;
  const HOLDS = [1, 2, 4];

  const withWeeks = (levels, level, weeks, limit) => [...levels, ...Array(weeks).fill(level)].slice(0, limit);

  function Turn() {
    const form = takeControl.useForm();
    const { notice, story, date, week, weeks, level, briefing, ending, cards, svg, choices } = form.server_state;
    const [hold, setHold] = useState(1);

    const choice = (each) =>
      h(
        "button",
        {
          ...{ key: each.level, id: `level-${each.level}`, "aria-current": each.level === level },
          style: { "--colour": `var(--level-${each.level})` },
          onClick: () => form.set("levels", withWeeks(form.value.levels, each.level, hold, weeks)),
        },
        h("b", null, `Level ${each.level}`),
        " ",
        h("span", null, each.meaning),
        " ",
        h("small", null, each.cost),
      );
    const holdFor = (count) =>
      h(
        "label",
        { key: count },
        h("input", {
          type: "radio",
          name: "hold",
          value: count,
          checked: hold === count,
          onChange: () => setHold(count),
        }),
        count === 1 ? "1 week" : `${count} weeks`,
      );

    return h(
      Fragment,
      null,
      notice && h("p", { className: "notice" }, notice),
      h("p", { className: "context" }, `${story} · Week ${week} of ${weeks}`),
      h(
        "div",
        { "aria-live": "polite", "aria-atomic": true },
        h("h1", null, date),
        h("p", { id: "briefing", className: "briefing" }, briefing),
      ),
      h(takeControl.Cards, { id: "numbers", cards }),
      h(
        "figure",
        null,
        h("figcaption", null, h("h2", null, "Reported cases a day")),
        h(takeControl.Chart, { id: "chart-turn", label: "Reported cases a day", svg }),
      ),
      h("h2", { id: "decision" }, `Choose the level for the next ${hold === 1 ? "week" : `${hold} weeks`}`),
      h("div", { className: "levels", role: "group", "aria-labelledby": "decision" }, choices.map(choice)),
      h(
        "div",
        { className: "pace" },
        h(
          "fieldset",
          { id: "hold", className: "field", "aria-label": "Each choice lasts" },
          h("div", { className: "segments" }, HOLDS.map(holdFor)),
        ),
        h("button", { id: "finish", onClick: () => form.set("ended_early", true) }, "Finish"),
      ),
      h("p", { className: "hint" }, `${ending} Your browser's Back undoes a choice.`),
    );
  }

  // A game made from a user's file gets its link only once they agree.
  function LinkBox({ id, label, href }) {
    const { origin, pathname, search, searchParams } = new URL(href, location);
    const body = h(GameLink, { id, label, page: origin + pathname, query: search });
    if (!searchParams.has("private")) return body;
    const root = pathname.replace(/play$/, "");
    return h(takeControl.Consent, { root, query: search, chart: "game", action: "share", body });
  }

  const GameLink = ({ id, label, page, query }) => h(takeControl.CopyBox, { id, label, text: page + query });

  function PageHeading({ id, children }) {
    const heading = useRef();
    useEffect(() => {
      heading.current.focus({ preventScroll: true });
      scrollTo(0, 0);
    }, []);
    return h("h1", { id, ref: heading, tabIndex: -1 }, children);
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { Turn, LinkBox, PageHeading });
})();
