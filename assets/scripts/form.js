// A form whose value is one JSON object. The controls in inputs.js and sliders.js each edit a part of it.
// components/widgets/ documents their properties.
(() => {
  const { createContext, createElement: h, useContext, useEffect, useId, useMemo, useReducer, useRef } = React;
  const FormContext = createContext();
  // Milliseconds from painting a draft until the whole result is asked for, and the same during a drag.
  const [PAINT_PAUSE, DRAG_PAUSE] = [15, 300];
  const SLOW_MILLISECONDS = 300;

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

  // Calls back some milliseconds after the next paint, unless the function that it returns is called.
  function afterPaint(callback, milliseconds) {
    let frame;
    let timer;
    const wait = () => (timer = setTimeout(callback, milliseconds));
    // A hidden tab is never painted.
    if (document.hidden) wait();
    else frame = requestAnimationFrame(wait);
    return () => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
    };
  }

  // Whether a wait has gone on for long. A CSS delay would repaint the charts even for a short one.
  function useIsSlow(isWaiting) {
    const [isSlow, setIsSlow] = React.useState(false);
    useEffect(() => {
      if (!isWaiting) return setIsSlow(false);
      const timer = setTimeout(setIsSlow, SLOW_MILLISECONDS, true);
      return () => clearTimeout(timer);
    }, [isWaiting]);
    return isWaiting && isSlow;
  }

  // An edit moves the controls at once. Only a commit reaches Dash, and so the server. Edits that
  // wait are kept apart from the value, so that they do not undo what the server changes meanwhile.
  function Form({ id, className, value, problems, server_state, live, drafting, adjust, children, setProps }) {
    const [renders, rerender] = useReducer((count) => count + 1, 0);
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
      state.cancelPause?.();
      if (!same(next, state.value)) {
        gesture.sent = state.dragging || state.keyHeld ? gesture.current : null;
        state.completing = false;
        return send(drafting === undefined ? { value: next } : { value: next, drafting: !isShown });
      }
      if (state.drafting) state.cancelPause = afterPaint(askForTheWhole, midDrag ? DRAG_PAUSE : PAINT_PAUSE);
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

    // Every control is drawn again when this changes, so a request that starts or ends leaves it alone.
    const form = useMemo(
      () => ({
        ...{ value: draft(), problems: problems ?? {}, server_state, commit },
        preview: (path, part) => edit(path, part, true),
        set: (path, part) => edit(path, part, false),
      }),
      [value, problems, server_state, renders],
    );
    const progress = state.completing || (drafting && !loading) ? "completing" : loading && "busy";
    const slow = useIsSlow(live && progress === "busy") ? "slow" : "";
    className = [className, (live && progress) || "", slow, ...(server_state?.modes ?? [])].join(" ");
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

  const useForm = () => useContext(FormContext);
  window.takeControl ??= {};
  Object.assign(takeControl, { Form, afterPaint, gesture, read, same, tidy, useChange, useField, useForm, written });
})();
