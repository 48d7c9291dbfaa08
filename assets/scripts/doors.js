// The landing page's choice of question: a few doors, and a menu of the other presets.
(() => {
  const { createElement: h } = React;

  function Doors({ id, doors, others }) {
    const form = takeControl.useForm();
    // A scenario that the user has named still belongs to the door whose question it asks.
    const isAnotherPreset = others.some(({ value }) => value.title === form.value.title);
    const isOpen = ({ value }) =>
      !isAnotherPreset && value.focus === form.value.focus && (!form.value.uncertainty || value.focus === "beds");
    // A forecast that is carried on here keeps its outbreak on the way to the question about beds.
    function open({ value }) {
      const keepsForecast = value.focus === "beds" && form.value.uncertainty && form.value.focus !== "beds";
      return keepsForecast ? form.set("focus", "beds") : form.set("", value);
    }
    const door = (each) =>
      h(
        "button",
        {
          key: each.label,
          id: `door-${each.value.focus}`,
          "aria-current": isOpen(each),
          onClick: () => open(each),
        },
        h("span", { className: "long" }, each.label),
        h("span", { className: "short" }, each.short),
      );
    const option = (each) => h("option", { key: each.label, value: others.indexOf(each) }, each.label);
    const group = (label) =>
      h("optgroup", { key: label, label }, others.filter((each) => each.group === label).map(option));
    // The menu always reads "More", so that choosing the same preset again starts it afresh.
    const menu = h(
      "select",
      {
        ...{ id: "preset", value: -1, "aria-label": "More scenarios", "aria-current": !doors.some(isOpen) },
        onChange: ({ target }) => form.set("", others[target.value].value),
      },
      h("option", { value: -1, hidden: true }, "More"),
      [...new Set(others.map((each) => each.group))].map(group),
    );
    return h("div", { id, role: "group", "aria-label": "Question" }, doors.map(door), menu);
  }

  // A menu closes when the reader presses anywhere else, or presses Escape.
  function closeMenus(event) {
    if (event.type === "keydown" && event.key !== "Escape") return;
    for (const menu of document.querySelectorAll(".menu[open]:not(:has(dialog))")) {
      if (event.type === "keydown" || !menu.contains(event.target)) menu.open = false;
    }
  }
  addEventListener("pointerdown", closeMenus);
  addEventListener("keydown", closeMenus);

  window.takeControl ??= {};
  Object.assign(takeControl, { Doors });
})();
