// A form whose value is one JSON object, and the controls that each edit a part of it.
// components/widgets/ documents their properties.
(() => {
  const { createContext, createElement: h, useContext, useEffect, useId, useReducer, useRef } = React;
  const FormContext = createContext();
  // Milliseconds from a draft until the whole result is asked for: once painted, or once a drag rests.
  const [PAINT_PAUSE, DRAG_PAUSE] = [30, 300];

  const steps = (path) => (path ? path.split(".") : []);
  const read = (whole, path) => steps(path).reduce((part, step) => part?.[step], whole);

  function written(whole, [step, ...rest], value) {
    if (step === undefined) return value;
    const copy = Array.isArray(whole) ? [...whole] : { ...whole };
    copy[step] = written(copy[step], rest, value);
    return copy;
  }

  function same(a, b) {
    if (!(a instanceof Object && b instanceof Object)) return a === b;
    return Object.keys({ ...a, ...b }).every((key) => same(a[key], b[key]));
  }

  // Each press of a key or pointer starts a gesture. All that one gesture sends is one step of Back.
  const gesture = { current: 0, sent: null, pointerDown: false };
  for (const type of ["pointerdown", "keydown"]) {
    addEventListener(type, (event) => event.repeat || gesture.current++, true);
  }

  for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
    addEventListener(type, () => (gesture.pointerDown = type === "pointerdown"), true);
  }

  // An edit moves the controls at once. Only a commit reaches Dash, and so the server. Edits that
  // wait are kept apart from the value, so that they do not undo what the server changes meanwhile.
  function Form({ id, className, value, problems, server_state, live, drafting, adjust, children, setProps }) {
    const [, rerender] = useReducer((count) => count + 1, 0);
    const state = useRef({ edits: new Map(), keyHeld: false, dragging: false, waiting: false }).current;
    Object.assign(state, { value, drafting });

    // A live form has one request in flight. What changes meanwhile goes when it is answered.
    const loading = dash_component_api.useDashContext().useLoading();
    useEffect(() => {
      state.waiting = loading;
      state.completing &&= loading;
      if (live && !loading) commit();
    }, [loading]);

    function edited(before, [path, part]) {
      const after = written(before, steps(path), part);
      return adjust ? takeControl[adjust](before, after, path, server_state) : after;
    }
    const draft = () => [...state.edits].reduce(edited, state.value);

    function edit(path, part, dragging) {
      state.edits.delete(path);
      state.edits.set(path, part);
      state.dragging = dragging;
      rerender();
      if (live || !dragging) commit();
    }
    function commit() {
      if (live ? state.waiting : state.keyHeld) return;
      const [next, hadEdits] = [draft(), state.edits.size > 0];
      const midDrag = live && state.dragging && gesture.pointerDown;
      const isShown = live && takeControl.canShow(next, server_state);
      if (midDrag && isShown && !same(next, state.value)) return;
      state.edits.clear();
      clearTimeout(state.pause);
      if (!same(next, state.value)) {
        gesture.sent = state.dragging || state.keyHeld ? gesture.current : null;
        state.completing = false;
        return send(drafting === undefined ? { value: next } : { value: next, drafting: !isShown });
      }
      if (state.drafting) state.pause = setTimeout(askForTheWhole, midDrag ? DRAG_PAUSE : PAINT_PAUSE);
      if (hadEdits) rerender();
    }
    function askForTheWhole() {
      if (state.waiting || state.edits.size || !state.drafting) return;
      state.completing = true;
      send({ drafting: false });
    }
    function send(props) {
      Object.assign(state, props, { waiting: true });
      setProps(props);
    }
    // A held arrow key repeats thirty times a second, so wait until it is let go.
    const onKeyDownCapture = (event) => (state.keyHeld = event.repeat);
    function release() {
      state.keyHeld = false;
      commit();
    }

    const form = {
      ...{ value: draft(), problems: problems ?? {}, server_state, commit },
      preview: (path, part) => edit(path, part, true),
      set: (path, part) => edit(path, part, false),
    };
    const progress = state.completing || (drafting && !loading) ? "completing" : loading && "busy";
    className = [className, (live && progress) || "", ...(server_state?.modes ?? [])].join(" ");
    return h(
      "div",
      {
        id,
        className,
        onKeyDownCapture,
        onKeyUp: release,
        onPointerUp: commit,
        onPointerCancel: commit,
        onBlur: () => state.keyHeld && release(),
      },
      h(FormContext.Provider, { value: form }, children),
    );
  }

  // What every control shares: its value, and the hint or problem that describes it.
  function useField({ id, path, hint }) {
    const form = useContext(FormContext);
    const generated = useId();
    const problem = form.problems[path];
    const stored = read(form.value, path);
    const note = problem
      ? `This ${problem.replace(" or null", " or empty")}.`
      : (form.server_state?.hints?.[path] ?? hint);
    return {
      form,
      value: stored === undefined ? form.server_state?.derived?.[path] : stored,
      input: {
        id: id ?? generated,
        "aria-invalid": problem ? true : undefined,
        "aria-describedby": note ? `${generated}-note` : undefined,
      },
      note: note && h("p", { id: `${generated}-note`, className: problem ? "problem" : "hint" }, note),
    };
  }

  // React's onChange fires all through a drag. The browser's own change event marks its end.
  function useChange(handler) {
    const ref = useRef();
    useEffect(() => {
      const element = ref.current;
      element.addEventListener("change", handler);
      return () => element.removeEventListener("change", handler);
    });
    return ref;
  }

  const tidy = (number) => Number(number.toPrecision(12));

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
    const form = useContext(FormContext);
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

  // Numbers as people type them. Anything else goes to the server as it is, to be explained.
  function typedNumber(text) {
    const bare = text.replace(/\s/g, "");
    if (bare === "") return null;
    const grouped = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(bare);
    const number = Number(grouped ? bare.replaceAll(",", "") : bare.replace(",", "."));
    return Number.isFinite(number) ? number : text;
  }

  // A row or a column pasted from a spreadsheet, or a list with commas.
  function typedNumbers(text) {
    const parts = text.split(/[,;]?\s+|;/).filter(Boolean);
    return (parts.length === 1 ? parts[0].split(",").filter(Boolean) : parts).map(typedNumber);
  }

  const scaled = (value, by) => (typeof value === "number" && by !== 1 ? tidy(value * by) : value);

  function asText(value) {
    if (Array.isArray(value)) return value.join(" ");
    return Number.isInteger(value) ? value.toLocaleString("en") : String(value ?? "");
  }

  function Entry(props) {
    const { path, label, kind, placeholder, scale = 1 } = props;
    const { form, value, input, note } = useField(props);
    const ref = useChange(({ target }) => {
      if (kind === "date" && target.value.startsWith("0")) return; // The year is still being typed.
      const text = target.value;
      const number = scaled(typedNumber(text), 1 / scale);
      form.set(path, { number, numbers: typedNumbers(text), date: text || null, text }[kind]);
    });
    // React would rewrite a date's attribute as it is typed, which makes the browser forget a first digit.
    const shown = asText(scaled(value, scale));
    useEffect(() => {
      if (ref.current.value !== shown) ref.current.value = shown;
    }, [shown]);
    return h(
      "div",
      { className: "field" },
      h("label", { htmlFor: input.id }, label),
      h("input", {
        ...{ ...input, ref, placeholder, name: path, autoComplete: "off" },
        type: kind === "date" ? "date" : "text",
        inputMode: kind === "number" ? "decimal" : undefined,
      }),
      note,
    );
  }

  function Dates({ id, path, label, limit }) {
    const form = useContext(FormContext);
    const dates = read(form.value, path);
    const adder = useRef();
    function remove(index) {
      form.set(
        path,
        dates.filter((_, other) => other !== index),
      );
      adder.current.focus();
    }
    const row = (_, index) =>
      h(
        "div",
        { key: index, className: "list-row" },
        h(Entry, { path: `${path}.${index}`, label: `Date ${index + 1}`, kind: "date" }),
        h(
          "button",
          { className: "quiet", "aria-label": `Remove date ${index + 1}`, onClick: () => remove(index) },
          "×",
        ),
      );
    const full = dates.length >= limit;
    const add = () => full || form.set(path, [...dates, null]);
    return h(
      "fieldset",
      { id, className: "field" },
      h("legend", null, label),
      dates.map(row),
      h("button", { ref: adder, className: "quiet", "aria-disabled": full, onClick: add }, "+ Add a date"),
    );
  }

  const optionsFor = ({ options, merge }, value) =>
    options.map((each) => (merge ? { ...each, value: { ...value, ...each.value } } : each));

  function Select(props) {
    const { path, label, placeholder } = props;
    const { form, value, input, note } = useField(props);
    const options = optionsFor(props, value);
    const chosen = options.findIndex((option) => same(option.value, value));
    const onChange = (event) => form.set(path, options[event.target.value].value);
    return h(
      "div",
      { className: "field" },
      h("label", { htmlFor: input.id }, label),
      h(
        "select",
        { ...input, value: chosen, onChange },
        chosen < 0 && h("option", { value: -1, disabled: true }, placeholder),
        options.map((option, index) => h("option", { key: index, value: index }, option.label)),
      ),
      note,
    );
  }

  function Choice(props) {
    const { path, label, className = "" } = props;
    const { form, value, input, note } = useField(props);
    const options = optionsFor(props, value);
    const radio = (option) =>
      h("input", {
        type: "radio",
        name: input.id,
        value: option.label,
        checked: same(option.value, value),
        onChange: () => form.set(path, option.value),
      });
    return h(
      "fieldset",
      { ...input, className: `field ${className}` },
      h("legend", null, label),
      h(
        "div",
        { className: "segments" },
        options.map((option) => h("label", { key: option.label }, radio(option), option.label)),
      ),
      note,
    );
  }

  function Buttons({ id, options }) {
    const form = useContext(FormContext);
    const button = ({ label, path, value }) => h("button", { key: label, onClick: () => form.set(path, value) }, label);
    return h("div", { id }, options.map(button));
  }

  function Switch(props) {
    const { path, label, on = true, editable } = props;
    const { form, value, input } = useField(props);
    const off = props.on || editable ? null : false;
    // What was switched off comes back as it was, unless another scenario has been opened since.
    const last = useRef({}).current;
    if (editable && value) Object.assign(last, { value, title: form.value.title });
    const wanted = last.value && last.title === form.value.title ? last.value : on;
    if (value && !editable && !same(value, on)) return null;
    const onChange = (event) => form.set(path, event.target.checked ? wanted : off);
    const box = h("input", { ...input, type: "checkbox", checked: Boolean(value), onChange });
    return h("label", { className: "switch" }, box, label);
  }

  const StateText = ({ name, className }) => h("p", { className }, useContext(FormContext).server_state[name]);

  const StateTable = ({ name }) => {
    const table = useContext(FormContext).server_state[name];
    return table && h(takeControl.DataTable, table);
  };

  function When({ path, mode, absent = false, children }) {
    const form = useContext(FormContext);
    const value = mode ? form.server_state.modes.find((each) => each === mode) : read(form.value, path);
    return (value == null || value.length === 0) === absent ? children : null;
  }

  const useForm = () => useContext(FormContext);
  const widgets = { Form, Slider, Entry, Dates, Select, Choice, Buttons, Switch, StateText, StateTable, When };
  window.takeControl ??= {};
  Object.assign(takeControl, widgets, { Range, gesture, same, typedNumber, typedNumbers, useForm, written });
})();
