// Share, Embed and Download for a chart. The page's address holds all that they need.
(() => {
  const { createElement: h, Fragment, useId, useState } = React;
  const LONGEST_SAFE_LINK = 8000;
  const FRAME_HEIGHT = 560;
  const REUSE = "You may reuse any chart, commercially too. Credit it to Take Control, and keep its source line.";
  const THEMES = { auto: "Reader's own", light: "Light", dark: "Dark" };
  const FOLLOW_HEIGHT =
    '<script>addEventListener("message", (e) => { if (e.data?.type === "take-control:height") ' +
    'for (const f of document.querySelectorAll("iframe")) ' +
    "if (f.contentWindow === e.source) f.height = e.data.height; });</script>";

  const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;");

  // A query with some parameters set, or with false or "" taken out.
  function queryWith(given, changes) {
    const query = new URLSearchParams(given);
    for (const [name, value] of Object.entries(changes)) {
      if (value) query.set(name, value === true ? 1 : value);
      else query.delete(name);
    }
    return `?${query}`;
  }

  function Radios({ label, options, value, onChange }) {
    const name = useId();
    const radio = ([each, text]) =>
      h(
        "label",
        { key: each },
        h("input", { type: "radio", name, value: text, checked: each === value, onChange: () => onChange(each) }),
        text,
      );
    return h(
      "fieldset",
      { className: "field" },
      h("legend", null, label),
      h("div", { className: "segments" }, options.map(radio)),
    );
  }

  // The choices that an embed and an image share, and their controls.
  function useChoices(kind, charts) {
    const shown = new URLSearchParams(takeControl.query).get("chart") ?? "reported";
    const [chosen, setChosen] = useState({ chart: charts.length > 1 ? shown : charts[0].value, title: "" });
    const set = (name) => (value) => setChosen((before) => ({ ...before, [name]: value }));
    const onTitle = ({ target }) => set("title")(target.value);
    const controls = [
      charts.length > 1 &&
        h(Radios, {
          label: "Chart",
          options: charts.map((each) => [each.value, each.label]),
          value: chosen.chart,
          onChange: set("chart"),
        }),
      h(
        "div",
        { className: "field" },
        h("label", { htmlFor: `${kind}-title` }, "Title"),
        h("input", {
          id: `${kind}-title`,
          type: "text",
          maxLength: 120,
          placeholder: kind === "embed" ? "The finding" : "The chart's name",
          onChange: onTitle,
        }),
      ),
    ];
    return { chosen: { ...chosen, deaths: false, present: false }, set, controls };
  }

  const link = (label, href) => h("a", { className: "button", href, download: "" }, label);

  function Share({ charts, root, anchor, query, isOwn }) {
    const ending =
      charts.length > 1 ? queryWith(query, {}) : `${queryWith(query, { show: charts[0].value })}#${anchor()}`;
    const text = location.origin + location.pathname + ending;
    const chart = charts.length > 1 ? {} : { chart: charts[0].value };
    const card = (kind, more) => `${root}chart.${kind}${queryWith(query, { ...chart, ...more })}`;
    const held = isOwn ? "what you agreed to share" : "your choices, and nothing from any file";
    return h(
      Fragment,
      null,
      // Other sites show this card beside the link, unless the link holds a user's file.
      !isOwn && h("img", { id: "card-preview", src: card("svg"), width: 1200, height: 630, alt: "The link's card" }),
      h("p", null, `The link holds ${held}. It needs no account, and anyone can open it.`),
      h(
        takeControl.CopyBox,
        { id: "link", label: "Link", text },
        navigator.share && h("button", { onClick: () => navigator.share({ url: text }).catch(() => {}) }, "Send…"),
        !isOwn && link("Save the card", card("png", { download: true })),
      ),
      text.length > LONGEST_SAFE_LINK &&
        h("p", { className: "notice" }, "Some sites refuse a link this long. A downloaded file is safer."),
    );
  }

  function Embed({ charts, root, model_version, query }) {
    const { chosen, set, controls } = useChoices("embed", charts);
    const path = `${root}embed${queryWith(query, { ...chosen, theme: chosen.theme !== "auto" && chosen.theme, m: model_version })}`;
    const preview = useSettled(path);
    const title = chosen.title || document.querySelector(".headline h1")?.textContent || charts[0].label;
    const frame = `<iframe src="${escaped(location.origin + path)}" title="${escaped(title)}" width="100%" height="${FRAME_HEIGHT}" style="border:0" loading="lazy"></iframe>`;
    const hasLockdown = Boolean(document.querySelector(".ends-level-4"));
    const toggle = (name, label) =>
      h(
        "label",
        { className: "switch" },
        h("input", { id: `embed-${name}`, type: "checkbox", onChange: ({ target }) => set(name)(target.checked) }),
        label,
      );
    return h(
      Fragment,
      null,
      h(
        "div",
        { id: "embed-form", className: "fields" },
        ...controls,
        h(Radios, {
          label: "Theme",
          options: Object.entries(THEMES),
          value: chosen.theme ?? "auto",
          onChange: set("theme"),
        }),
        h(
          "div",
          null,
          charts.length > 1 && hasLockdown && toggle("slider", "Let readers change lockdown"),
          toggle("height", "Fit the frame's height to it"),
        ),
        chosen.slider && h("p", { className: "hint" }, "The slider needs a single scenario whose Level 4 has an end."),
        h("div", { className: "buttons" }, link("Save as one HTML file", `${path}&download=1`)),
        h("p", { className: "hint" }, "You can host that file yourself. It asks nothing of us."),
        h("p", { id: "reuse", className: "hint" }, REUSE),
      ),
      h(
        "div",
        { className: "fields" },
        // A new frame each time, since a new address for the old one would be a step of Back.
        h("iframe", { key: preview, id: "embed-preview", src: preview, title: "Preview" }),
        h(takeControl.CopyBox, {
          id: "snippet",
          label: "Embed code",
          text: frame + (chosen.height ? FOLLOW_HEIGHT : ""),
        }),
      ),
    );
  }

  function Download({ charts, root, query }) {
    const { chosen, controls } = useChoices("image", charts);
    const file = (kind) =>
      `${root}chart.${kind}${queryWith(query, { ...chosen, download: true, width: 1920, height: 1200 })}`;
    const api = (route, more) => `${root}api/v1/${route}${queryWith(query, more)}`;
    const row = (heading, ...links) => [h("h3", null, heading), h("div", { className: "buttons" }, ...links)];
    const numbers =
      charts.length > 1
        ? [
            ...row(
              "The numbers",
              link("Daily quantiles (CSV)", api("simulate.csv", {})),
              link("Every future (CSV)", api("simulate.csv", { table: "realisations" })),
            ),
            ...row("Your scenarios, to open again later", link("Save to a file (JSON)", api("scenario.json", {}))),
          ]
        : row("The numbers", link("Table (CSV)", file("csv")));
    return h(
      Fragment,
      null,
      ...controls,
      ...row("An image", link("PNG", file("png")), link("SVG", file("svg"))),
      ...numbers,
      h("p", { className: "hint" }, REUSE),
    );
  }

  // The address is that of the last result drawn, so a dialog waits while a newer one is on its way.
  function OnceDrawn({ marker, body }) {
    function settledQuery() {
      const place = marker.current.closest(".simulator, .question, .play");
      const isPending = place.matches(".busy") || place.querySelector(".unfinished");
      return isPending ? null : (takeControl.query ?? "");
    }
    function subscribe(changed) {
      const timer = setInterval(changed, 100);
      return () => clearInterval(timer);
    }
    const query = React.useSyncExternalStore(subscribe, settledQuery);
    return query === null
      ? takeControl.progressBar("Waiting for the new result…")
      : React.cloneElement(body, { query });
  }

  function Publish(props) {
    const marker = React.useRef();
    const anchor = () => marker.current.closest(".question, .play").querySelector("[id]").id;
    const ownChart = props.charts.length > 1 ? "" : props.charts[0].value;
    const dialog = (name, label, title, body, wide) =>
      props.only.includes(name) &&
      h(
        takeControl.Dialog,
        { id: props.charts.length > 1 ? name : `${name}-${props.charts[0].value}`, label, title, wide },
        h(OnceDrawn, {
          marker,
          body: h(takeControl.Consent, {
            root: props.root,
            chart: ownChart,
            action: name === "card" ? "share" : name,
            body,
          }),
        }),
      );
    return h(
      "div",
      { ref: marker, className: "publishing" },
      dialog("share", "Share", "Share a link", h(Share, { ...props, anchor })),
      dialog("card", "Share your card", "Your card", h(Share, { ...props, anchor })),
      dialog("embed", "Embed", "Embed a chart", h(Embed, props), true),
      dialog("download", "Download", "Download", h(Download, props)),
    );
  }

  // The value once it has stopped changing, so that typing does not ask the server for each letter.
  function useSettled(value) {
    const [settled, setSettled] = useState(value);
    React.useEffect(() => {
      const timer = setTimeout(setSettled, 300, value);
      return () => clearTimeout(timer);
    }, [value]);
    return settled;
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { Publish });
})();
