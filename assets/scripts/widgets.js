// Dash components that stand outside any form. components/widgets/ documents their properties.
(() => {
  const { createElement: h, Fragment, useEffect, useId, useLayoutEffect, useRef, useState } = React;

  // Plotly holds the page up while it draws, so the stand-in is given time to reach the screen.
  const PAINT_MILLISECONDS = 50;

  // `svg` is the server's drawing of the same figure, which the browser paints several times as fast
  // as Plotly can. It stands in until Plotly has caught up. A `cover` is a frame that hides both.
  // It is also what prints, since it stretches to whatever room the page has left.
  function Chart({ id, figure, label, svg, cover, height = figure?.layout.height }) {
    const element = useRef();
    const plot = useRef();
    const [drawn, setDrawn] = React.useState(null);
    const isCurrent = usePlotly() && figure && drawn === figure;
    const standIn = cover ?? (!isCurrent && svg);
    useLayoutEffect(() => {
      plot.current = takeControl.plotter(element.current);
      return plot.current.stop;
    }, []);
    useLayoutEffect(() => plot.current.setCovered(Boolean(standIn)), [standIn]);
    useEffect(() => {
      if (!figure) return;
      function draw() {
        plot.current.draw(figure);
        setDrawn(figure);
      }
      if (!svg) return draw();
      return takeControl.afterPaint(draw, PAINT_MILLISECONDS);
    }, [figure]);
    return h(
      "div",
      {
        className: "chart",
        role: "img",
        "aria-label": label,
        style: height ? { flex: "none", minHeight: height } : {},
      },
      h("div", { id, ref: element }),
      svg &&
        h("div", { className: standIn ? "stand-in" : "on-paper", dangerouslySetInnerHTML: { __html: cover ?? svg } }),
    );
  }

  function usePlotly() {
    function subscribe(changed) {
      addEventListener("plotlyready", changed);
      return () => removeEventListener("plotlyready", changed);
    }
    return React.useSyncExternalStore(subscribe, () => Boolean(window.Plotly));
  }

  function DataTable({ id, name, columns, rows, captioned }) {
    function cell(value, key) {
      const content = value?.href ? h("a", { href: value.href }, value.text) : value;
      return key ? h("td", { key }, content) : h("th", { key, scope: "row" }, content);
    }
    return h(
      "div",
      { id, className: "table", role: "region", tabIndex: 0, "aria-label": name },
      h(
        "table",
        null,
        captioned && h("caption", null, name),
        h(
          "thead",
          null,
          h(
            "tr",
            null,
            columns.map((text, key) => h("th", { key, scope: "col" }, text)),
          ),
        ),
        h(
          "tbody",
          null,
          rows.map((row, key) => h("tr", { key }, row.map(cell))),
        ),
      ),
    );
  }

  function LazyBody({ children }) {
    const body = useRef();
    const [opened, setOpened] = useState(false);
    useEffect(() => {
      const drawer = body.current.parentNode;
      const open = () => drawer.open && setOpened(true);
      open();
      drawer.addEventListener("toggle", open);
      return () => drawer.removeEventListener("toggle", open);
    }, []);
    return h("div", { ref: body, className: "drawer-body" }, opened && children);
  }

  function Dialog({ id, label, title, wide, done, children, setProps }) {
    const dialog = useRef();
    const heading = useId();
    const [open, setOpen] = useState(false);
    const close = () => dialog.current?.close();
    useEffect(() => void (open && dialog.current.showModal()), [open]);
    useEffect(close, [done]);

    function show() {
      setOpen(true);
      setProps?.({ opened: Date.now() });
    }
    function onKeyUp({ key, target }) {
      if (key === "Enter" && target.type === "text") dialog.current.querySelector(".primary")?.click();
    }
    const onMouseDown = (event) => event.target === dialog.current && close();
    return h(
      Fragment,
      null,
      h("button", { id, "aria-haspopup": "dialog", onClick: show }, label),
      open &&
        h(
          "dialog",
          { ref: dialog, "aria-labelledby": heading, onClose: () => setOpen(false), onKeyUp, onMouseDown },
          h(
            "div",
            { className: "dialog-head" },
            h("h2", { id: heading }, title),
            h("button", { className: "quiet", "aria-label": "Close", onClick: close }, "×"),
          ),
          h("div", { className: `dialog-body fields ${wide ? "wide" : ""}` }, children),
        ),
    );
  }

  function CopyBox({ id, label, text, children }) {
    const box = useRef();
    const [copied, setCopied] = useState(null);
    async function copy() {
      box.current.select();
      try {
        await navigator.clipboard.writeText(text);
      } catch {
        if (!document.execCommand("copy")) return; // Plain http has no navigator.clipboard.
      }
      setCopied(text);
    }
    return h(
      "div",
      { className: "field" },
      h("label", { htmlFor: id }, label),
      h("textarea", { id, ref: box, value: text, readOnly: true, rows: 3 }),
      h(
        "div",
        { className: "buttons" },
        h(
          "button",
          { className: "primary", onClick: copy, "aria-live": "polite" },
          copied === text ? "Copied" : "Copy",
        ),
        children,
      ),
    );
  }

  // A file over the limit is not read. The server is told only its size, and explains.
  function FilePicker({ id, label, accept, max_bytes, setProps }) {
    function onChange({ target }) {
      const [file] = target.files;
      if (!file) return;
      const send = (content) => setProps({ file: { name: file.name, size: file.size, content, at: Date.now() } });
      const reader = new FileReader();
      reader.onloadend = () => send(reader.result?.replace(/^.*?,/, "") ?? "");
      if (file.size > max_bytes) send("");
      else reader.readAsDataURL(file);
      target.value = "";
    }
    return h("label", { className: "button picker" }, label, h("input", { id, type: "file", accept, onChange }));
  }

  function Retry({ wait, setProps }) {
    useEffect(() => {
      if (!wait) return;
      const timer = setTimeout(() => setProps({ asked: performance.now() }), 1000 * wait.seconds);
      return () => clearTimeout(timer);
    }, [wait]);
    return null;
  }

  const WORTH_RETRYING = [429, 502, 503, 504];
  const LONGEST_PAUSE = 8;
  const TROUBLES = {
    waiting: "The server has not answered yet, so this page is out of date. It will keep trying.",
    refused: "The server could not answer, so this page is out of date. Your settings are kept: try again.",
  };

  const pause = (seconds) =>
    new Promise((resume) => {
      const signal = AbortSignal.timeout(1000 * seconds);
      signal.addEventListener("abort", resume);
      addEventListener("online", resume, { signal });
    });

  // Dash soon gives up on a callback and tells only the console, which would leave the page frozen.
  // No callback changes anything on the server, so each can be sent again.
  function Connection() {
    const [trouble, setTrouble] = useState(null);
    useEffect(() => {
      const plainFetch = window.fetch;
      async function persist(url, options) {
        for (let seconds = 0.5; ; seconds = Math.min(2 * seconds, LONGEST_PAUSE)) {
          let response;
          try {
            response = await plainFetch(url, options);
            await response.clone().arrayBuffer(); // The line may drop in the middle of an answer.
          } catch {
            response = null;
          }
          if (response && !WORTH_RETRYING.includes(response.status)) {
            setTrouble(response.ok ? null : "refused");
            return response;
          }
          setTrouble("waiting");
          await pause(Number(response?.headers.get("Retry-After")) || seconds);
        }
      }
      window.fetch = (url, options) =>
        (String(url).includes("_dash-update-component") ? persist : plainFetch)(url, options);
      return () => (window.fetch = plainFetch);
    }, []);
    return trouble && h("p", { className: "notice offline", role: "alert" }, TROUBLES[trouble]);
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { Chart, DataTable, LazyBody, Dialog, CopyBox, FilePicker, Retry, Connection });
  window.components = takeControl; // Where Dash looks for them.
})();
