// A form's sliders.
(() => {
  const { createElement: h, useRef } = React;
  const { read, tidy, useChange, useField, useForm } = takeControl;

  // A scale is a factor, or a pair of functions `show` and `store`.
  const converters = (scale = 1) =>
    scale.show ? scale : { show: (value) => value * scale, store: (shown) => shown / scale };

  // A browser moves a slider as soon as a finger lands on it, even if the finger then scrolls the page.
  // These handlers hold the move back until the finger has gone sideways, or has lifted in a tap.
  function useSidewaysTouch(move) {
    const finger = useRef(null);
    function release() {
      if (finger.current?.held !== undefined && !finger.current.scrolling) move(finger.current.held);
      finger.current = null;
    }
    return {
      onPointerDown({ pointerType, clientX: x, clientY: y }) {
        finger.current = pointerType === "touch" ? { x, y } : null;
      },
      onPointerMove({ clientX, clientY }) {
        if (!finger.current || finger.current.scrolling) return;
        const [across, down] = [clientX - finger.current.x, clientY - finger.current.y].map(Math.abs);
        if (Math.max(across, down) < 6) return;
        if (across > down) release();
        else finger.current.scrolling = true;
      },
      onPointerUp: () => finger.current?.scrolling || release(),
      onPointerCancel: () => finger.current && Object.assign(finger.current, { scrolling: true }),
      onKeyDown: () => (finger.current = null),
      onChange({ target }) {
        if (finger.current) finger.current.held = target.valueAsNumber;
        else move(target.valueAsNumber);
      },
    };
  }

  function Range({ path, min, max, step, scale, value, ...input }) {
    const form = useForm();
    const { show, store } = converters(scale);
    const shown = tidy(show(value ?? read(form.value, path))) || 0;
    const top = useRef(max);
    top.current = Math.max(top.current, max, shown); // A link may hold more than the usual range.
    const ref = useChange(form.commit);
    const touch = useSidewaysTouch((number) => form.preview(path, tidy(store(number))));
    return h("input", {
      ...{ ...input, ref, type: "range", min, max: top.current, step, value: shown },
      style: { "--filled": `${(100 * (shown - min)) / (top.current - min)}%` },
      ...touch,
    });
  }

  function Slider(props) {
    const { path, label, min, max, step, scale, unit = "", digits } = props;
    const { value: stored, input, note } = useField(props);
    const value = props.value ?? stored;
    const number = (converters(scale).show(value) || 0).toFixed(digits ?? 2);
    const text = (digits === undefined ? Number(number) : number) + unit;
    return h(
      "div",
      { className: "field slider" },
      h("label", { htmlFor: input.id }, label),
      h("span", { className: "reading", "aria-hidden": true }, text),
      h(Range, { ...input, path, min, max, step, scale, value, "aria-valuetext": text }),
      note,
    );
  }

  Object.assign(takeControl, { Range, Slider });
})();
