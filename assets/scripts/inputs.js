// A form's boxes, menus, switches and buttons, and the parts that it shows only at times.
(() => {
  const { createElement: h, useEffect, useRef } = React;
  const { read, same, tidy, useChange, useField, useForm } = takeControl;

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
    const form = useForm();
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
    const form = useForm();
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

  const StateText = ({ name, className }) => h("p", { className }, useForm().server_state[name]);

  const StateTable = ({ name }) => {
    const table = useForm().server_state[name];
    return table && h(takeControl.DataTable, table);
  };

  function When({ path, mode, absent = false, children }) {
    const form = useForm();
    const value = mode ? form.server_state.modes.find((each) => each === mode) : read(form.value, path);
    return (value == null || value.length === 0) === absent ? children : null;
  }

  const widgets = { Entry, Dates, Select, Choice, Buttons, Switch, StateText, StateTable, When };
  Object.assign(takeControl, widgets, { typedNumber, typedNumbers });
})();
