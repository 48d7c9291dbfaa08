// Large numbers, beside odds as 100 dots. components/routes/cards.html has the same markup.
(() => {
  const { createElement: h } = React;

  function Cards({ id, cards }) {
    const odds = ({ dots, label, colour }) =>
      h("div", {
        ...{ className: "odds", role: "img", "aria-label": label },
        style: { "--rows": Math.floor(dots / 10), "--rest": dots % 10, "--dot": `var(--${colour})` },
      });
    const number = ({ parts: [before, figure, after], label, colour }, key) =>
      h(
        "p",
        { key },
        h(
          "strong",
          { style: { color: `var(--${colour})` } },
          h("small", null, before),
          figure,
          h("small", { className: after.trim() }, after),
        ),
        " ",
        h("span", null, label),
      );
    const card = (each, key) =>
      h(
        "div",
        { key, className: "card", style: { "--colour": `var(--scenario-${key + 1})` } },
        each.name && h("b", { className: "plan" }, each.name),
        each.odds && odds(each.odds),
        each.numbers.map(number),
      );
    return h("div", { id, className: `cards ${cards.length > 1 ? "several" : ""}` }, cards.map(card));
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { Cards });
})();
