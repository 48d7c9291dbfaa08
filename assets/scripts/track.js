// The chance and the cost for each place that the end of lockdown could be dragged to.
(() => {
  const { createElement: h } = React;

  // Each cost's height, from 0 to 1. The scale is set by the lengths near the cheapest, since a very
  // long lockdown would flatten the dip that matters.
  function costHeights(costs, cheapest) {
    const near = cheapest === null ? costs : costs.slice(0, Math.max(2 * cheapest, 42));
    const [low, high] = [Math.min(...costs), Math.max(...near)];
    return costs.map((cost) => 0.12 + (0.83 * (cost - low)) / (high - low || 1));
  }

  function Track({ track: { steps, cheapest }, stage, horizon }) {
    const along = (days) => `${(100 * (stage.start + days)) / horizon}%`;
    const outline = (heights) => heights.map((height, days) => `${stage.start + days},${1 - height}`).join(" ");
    const chances = steps.map((each) => each.chance);
    const costs = steps.map((each) => each.cost);
    const heights = costHeights(costs, cheapest);
    const dot = (className, height) =>
      height <= 1 && h("i", { className, style: { left: along(stage.days), bottom: `${100 * height}%` } });
    const price = (days) => steps[days].parts.at(-1).join("");
    const dearest = costs.indexOf(Math.max(...costs.slice(0, cheapest + 1)));
    const side = stage.start + cheapest > 0.6 * horizon ? "before" : "";
    return h(
      "div",
      { className: "lockdown-track", "aria-hidden": true },
      h(
        "svg",
        { viewBox: `0 0 ${horizon} 1`, preserveAspectRatio: "none" },
        h("polygon", { points: `${stage.start},1 ${outline(chances)} ${stage.start + steps.length - 1},1` }),
        h("polyline", { points: outline(heights) }),
      ),
      h("span", { className: "key" }, h("b", null, "Cost"), h("b", null, "Chance")),
      stage.start > 0.15 * horizon && h("span", { className: "meaning" }, "for each day that you could lift it"),
      cheapest !== null &&
        h(
          "span",
          { className: `cheapest ${side}`, style: { left: along(cheapest) } },
          `Cheapest: ${cheapest} days`,
          h("span", { className: "price" }, `, ${price(cheapest)}`),
        ),
      // The cost's scale does not start at zero, so a second price shows how far it reaches.
      dearest > 0.12 * horizon &&
        h("span", { className: "dearest price", style: { left: along(dearest) } }, price(dearest)),
      dot("chance", chances[stage.days]),
      dot("cost", heights[stage.days]),
    );
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { Track, costHeights });
})();
