// The R calculator's gauge and waterfall.
(() => {
  const { createElement: h } = React;

  function useScale() {
    const { server_state } = takeControl.useForm();
    const widest = Math.max(3, server_state.r0, server_state.r, ...server_state.steps.map(([, r]) => r));
    return { ...server_state, along: (r) => `${(100 * r) / widest}%` };
  }

  function Gauge({ id }) {
    const { r, pace, caveat, along } = useScale();
    return h(
      "div",
      { id, className: "r-reading", role: "status" },
      h("div", null, h("strong", null, `R = ${r.toFixed(2)}`), h("span", null, pace)),
      caveat && h("p", { className: "problem" }, caveat),
      h(
        "div",
        { className: "gauge", style: { "--r": along(r), "--one": along(1) }, "aria-hidden": true },
        h("span", { className: "needle" }),
        h("span", { className: "one" }, "1"),
      ),
    );
  }

  function Waterfall({ id }) {
    const { r0, steps, along } = useScale();
    function row(name, from, to, text, className) {
      const bar = h("span", { style: { left: along(Math.min(from, to)), width: along(Math.abs(to - from)) } });
      const track = h("span", { className: "track", style: { "--one": along(1) } }, bar);
      return h("div", { key: name, className }, h("span", null, name), track, h("span", null, text));
    }
    function step([name, r], index) {
      const before = steps[index - 1]?.[1] ?? r0;
      const size = Math.abs(r - before).toFixed(2);
      const text = Number(size) ? `${r > before ? "+" : "−"}${size}` : "0";
      return row(name, before, r, text, r > before ? "rise" : "fall");
    }
    const total = (name, r) => row(name, 0, r, r.toFixed(2), "total");
    const rows = [total("No measures", r0), ...steps.map(step), total("R", steps.at(-1)[1])];
    return h("div", { id, className: "waterfall" }, rows);
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { Gauge, Waterfall });
})();
