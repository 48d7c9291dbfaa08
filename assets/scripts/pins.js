// The pinned scenarios as a row of buttons. While presenting, the arrow keys step through them.
(() => {
  const { createElement: h, useEffect, useRef } = React;
  const STEPS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

  function PinBar({ id, value, setProps }) {
    const form = takeControl.useForm();
    const { pinned, overlay } = value;
    const presenting = form.server_state.modes.includes("presenting");
    const current = pinned.findIndex((scenario) => takeControl.same(scenario, form.value));
    const change = (parts) => setProps({ value: { ...value, ...parts } });

    // The slides are each pinned scenario and then all together. A live change keeps its place.
    const slide = useRef(-1);
    if (overlay || current >= 0) slide.current = overlay ? pinned.length : current;
    function show(index) {
      if (index < pinned.length) form.set("", pinned[index]);
      if (presenting) change({ overlay: index === pinned.length });
    }
    function step(by) {
      const slides = pinned.length + (pinned.length > 1);
      const from = slide.current >= slides ? -1 : slide.current;
      show((from + by + slides) % slides);
    }

    useEffect(() => {
      if (!presenting) return;
      function onKeyDown(event) {
        if (event.key === "Escape") document.querySelector("#stop-presenting button").click();
        const taken = event.defaultPrevented || event.altKey || event.metaKey;
        if (!STEPS[event.key] || taken || !pinned.length) return;
        event.preventDefault();
        step(STEPS[event.key]);
      }
      addEventListener("keydown", onKeyDown);
      return () => removeEventListener("keydown", onKeyDown);
    });

    // The button that was just pressed is now hidden, so hand the focus to its opposite.
    const wasPresenting = useRef(presenting);
    useEffect(() => {
      if (wasPresenting.current === presenting) return;
      wasPresenting.current = presenting;
      document.querySelector(presenting ? "#stop-presenting button" : "#present button").focus();
    }, [presenting]);

    if (!pinned.length) return null;
    function pin(scenario, index) {
      const name = `${"ABCD"[index]} · ${scenario.title}`;
      const unpin = () => change({ pinned: pinned.filter((_, other) => other !== index) });
      const pressed = index === current && !(presenting && overlay);
      return h(
        "span",
        { key: index, className: "pin", style: { "--colour": `var(--scenario-${index + 1})` } },
        h("button", { "aria-pressed": pressed, title: name, onClick: () => show(index) }, name),
        h("button", { className: "unpin", "aria-label": `Unpin ${name}`, onClick: unpin }, "×"),
      );
    }
    const onChange = (event) => change({ overlay: event.target.checked });
    return h(
      "div",
      { id, className: "pins", role: "group", "aria-label": "Pinned scenarios" },
      pinned.map(pin),
      h("label", { className: "switch" }, h("input", { type: "checkbox", checked: overlay, onChange }), "Together"),
      presenting && h("span", { className: "hint" }, "Step with the ← and → keys"),
    );
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { PinBar });
})();
