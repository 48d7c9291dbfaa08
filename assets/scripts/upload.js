// Choosing a case file, and the role of each of its columns.
(() => {
  const { createElement: h, useEffect, useRef, useState } = React;
  const KEPT = "reading";
  const BUSY_SECONDS = 3;
  const ROLES = {
    date_column: "Date",
    cases_column: "Cases",
    local_column: "Local cases",
    imported_column: "Imported",
    deaths_column: "Deaths",
    location_column: "Place",
    where: "Pick rows",
  };
  const OPTION_OF = {
    report: "date_column",
    cases: "cases_column",
    probable: "cases_column",
    unnamed: "cases_column",
    local: "local_column",
    imported: "imported_column",
    deaths: "deaths_column",
    country: "location_column",
    province: "location_column",
    district: "location_column",
  };
  const COUNTS = ["cases_column", "local_column", "imported_column", "deaths_column"];
  const capital = (word) => word[0].toUpperCase() + word.slice(1);
  const isCondition = (name) => name.startsWith("where");

  // The answers with one column in another role. All that this touches is spelt out, so that no
  // guess fills the gap that it leaves.
  function withRole(answers, columns, options, at, option) {
    const column = columns[at];
    const touched = [options[at], option];
    const next = options.map((each, index) => {
      const isReplaced = each === option && ["date_column", "location_column"].includes(option);
      return index === at ? option : isReplaced ? "" : each;
    });
    const entries = Object.entries(answers);
    const conditions = entries.filter(([name]) => isCondition(name)).map(([, each]) => each);
    const kept = conditions.filter((each) => !each.startsWith(`${column}=`));
    if (option === "where") kept.push(`${column}=*`);
    const changed = Object.fromEntries([
      ...entries.filter(([name]) => !isCondition(name)),
      ...kept.map((each, index) => [`where${index + 1}`, each]),
    ]);
    const names = touched.some((each) => COUNTS.includes(each)) ? [...touched, ...COUNTS] : touched;
    for (const name of names.filter((each) => each?.endsWith("_column"))) {
      const named = columns.filter((_, index) => next[index] === name);
      changed[name] = named.length || name === "date_column" ? named : "none";
    }
    if (touched.includes("location_column") || !options.includes("location_column")) delete changed.location;
    return changed;
  }

  function Columns({ preview: { columns, roles, rows }, command, form }) {
    const conditions = Object.entries(form.value).filter(([name]) => isCondition(name));
    const options = roles.map((role, at) =>
      conditions.some(([, each]) => each.startsWith(`${columns[at]}=`)) ? "where" : (OPTION_OF[role] ?? ""),
    );
    const picker = (column, at) =>
      h(
        "td",
        { key: at },
        h(
          "select",
          {
            "aria-label": `Role of ${column}`,
            className: options[at] ? "used" : "",
            value: options[at],
            onChange: ({ target }) => form.set("", withRole(form.value, columns, options, at, target.value)),
          },
          h("option", { value: "" }, roles[at] && !OPTION_OF[roles[at]] ? capital(roles[at]) : "Not used"),
          Object.entries(ROLES).map(([value, label]) => h("option", { key: value, value }, label)),
        ),
      );
    const cells = (tag, texts, props) => texts.map((text, key) => h(tag, { key, ...props }, text));
    return h(
      "div",
      { className: "columns" },
      h(
        "div",
        { className: "table", role: "region", tabIndex: 0, "aria-label": "Your file's first rows" },
        h(
          "table",
          null,
          h("thead", null, h("tr", null, columns.map(picker)), h("tr", null, cells("th", columns, { scope: "col" }))),
          h(
            "tbody",
            null,
            rows.map((row, key) => h("tr", { key }, cells("td", row))),
          ),
        ),
      ),
      h("p", { className: "hint" }, "The same reading as a command: ", h("code", { id: "command" }, command)),
    );
  }

  // The file stays in the browser, and is sent again with the enclosing form's answers.
  function CaseUpload({ id, url, max_bytes, linked, setProps }) {
    const form = takeControl.useForm();
    const [file, setFile] = useState(null);
    const [waiting, setWaiting] = useState(false);
    const [shown, setShown] = useState(null);
    const [isOwn, setOwn] = useState(linked);
    const request = useRef();

    async function send(signal) {
      if (file.size > max_bytes) return { error: `it is larger than the limit of ${max_bytes / 2 ** 20} MB` };
      const answers = Object.entries({ ...form.value, name: file.name });
      const query = new URLSearchParams(answers.flatMap(([name, given]) => [given].flat().map((each) => [name, each])));
      try {
        for (;;) {
          const response = await fetch(url, { method: "POST", headers: { "X-Reading": query }, body: file, signal });
          if (response.status === 413 && !response.headers.get("Content-Type")?.includes("json")) {
            return { error: "this site's web server refuses a file so large; its owner can raise the limit" };
          }
          if (response.status !== 429) return await response.json();
          await new Promise((resume) => setTimeout(resume, 1000 * BUSY_SECONDS));
        }
      } catch {
        return { error: "it could not be sent; it may have changed, or the server may be busy or down" };
      }
    }
    useEffect(() => {
      if (!file) return;
      request.current = new AbortController();
      const { signal } = request.current;
      setWaiting(true);
      send(signal).then(({ preview, command, ...answer }) => {
        if (signal === request.current.signal) setWaiting(false);
        if (signal.aborted) return;
        const reading = { ...answer, name: file.name };
        if (preview) setShown({ preview, command });
        if (reading.cases) {
          takeControl.storage("sessionStorage", KEPT, JSON.stringify({ ...reading, questions: [] }));
          setOwn(true);
        }
        setProps({ reading });
      });
      return () => request.current.abort();
    }, [file, JSON.stringify(form.value)]);

    useEffect(() => {
      const kept = !linked && takeControl.storage("sessionStorage", KEPT);
      if (!kept) return;
      setOwn(true);
      setProps({ reading: JSON.parse(kept) });
    }, [linked]);

    function onChange({ target }) {
      if (!target.files.length) return;
      form.set("", {});
      setShown(null);
      setFile(target.files[0]);
      target.value = "";
    }
    function forget() {
      takeControl.storage("sessionStorage", KEPT, "");
      const query = new URLSearchParams(takeControl.query);
      query.delete("d");
      if (query.get("private") === "d") query.delete("private");
      takeControl.forgetQueries();
      location.search = takeControl.publicQuery(`?${query}`);
    }
    const input = h("input", { id, type: "file", accept: ".csv,.tsv,.txt,.xlsx,.xls,.ods", onChange });
    const cancel = h("button", { onClick: () => request.current.abort() }, "Cancel");
    return h(
      "div",
      { className: "fields" },
      h("label", { className: "button picker primary" }, "Choose a case file", input),
      waiting && takeControl.progressBar("Reading…", 0, 1, cancel),
      isOwn && h("button", { id: "forget", onClick: forget }, "Back to New Zealand's figures"),
      shown && ReactDOM.createPortal(h(Columns, { ...shown, form }), document.getElementById("columns")),
    );
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { CaseUpload, withRole });
})();
