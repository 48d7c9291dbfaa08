// Draws Plotly figures whose colours and sizes are CSS variables.
(() => {
  const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false };
  const VARIABLE = /var\((--[\w-]+)\)/g;
  const darkSystem = matchMedia("(prefers-color-scheme: dark)");

  // A copy of the figure with the variables' values as they are at this element.
  function resolved(figure, element, forcedScheme) {
    const style = getComputedStyle(element);
    const scheme = forcedScheme ?? style.colorScheme;
    const dark = scheme === "dark" || (scheme !== "light" && darkSystem.matches);
    const lookUp = (_, name) => {
      const value = style.getPropertyValue(name).trim();
      return /^light-dark\((.+),\s*(.+)\)$/.exec(value)?.[dark ? 2 : 1] ?? value;
    };
    function resolve(part, key) {
      if (["text", "hovertext", "ticktext", "name"].includes(key)) return part; // These may be people's own words.
      if (typeof part === "string" && part.includes("var(")) {
        const value = part.replace(VARIABLE, lookUp);
        return /^[\d.]+px$/.test(value) ? parseFloat(value) : value;
      }
      if (Array.isArray(part)) return key === "x" || key === "y" ? part : part.map((each) => resolve(each));
      if (!(part instanceof Object)) return part;
      return Object.fromEntries(Object.entries(part).map(([key, each]) => [key, resolve(each, key)]));
    }
    return resolve(figure);
  }

  // Plotly is most of the download, so nothing waits for it. It announces itself when it comes.
  let requested = false;
  function fetchPlotly() {
    if (requested) return;
    requested = true;
    const script = document.createElement("script");
    script.src = document.querySelector("meta[name=plotly]").content;
    script.fetchPriority = "low";
    script.onload = () => dispatchEvent(new Event("plotlyready"));
    script.onerror = () => {
      requested = false;
      script.remove();
      setTimeout(fetchPlotly, 4000);
    };
    document.head.append(script);
  }

  function followLinks(element) {
    const linkAt = ({ points }) => points.find((point) => point.customdata)?.customdata;
    element.on("plotly_click", (event) => linkAt(event) && location.assign(takeControl.withPins(linkAt(event))));
    element.on("plotly_hover", (event) => element.classList.toggle("over-link", Boolean(linkAt(event))));
    element.on("plotly_unhover", () => element.classList.remove("over-link"));
  }

  // Keeps an element's plot in step with its size and the theme, until `stop` is called.
  function plotter(element) {
    let figure;
    let size;
    let printing = false;
    let isCovered = false;
    let resizedUnseen = false;
    const measure = () => [element.clientWidth, element.clientHeight];

    // Paper is laid out too late to measure, so the style sheet says how large a chart will be.
    const onPaper = (side) => parseFloat(getComputedStyle(element).getPropertyValue(`--print-${side}`));

    function redraw() {
      if (!figure) return;
      resizedUnseen = false;
      const fixed = figure.layout.height;
      size ??= measure();
      const paper = printing && [onPaper("width"), fixed ?? onPaper("height")];
      const [width, height] = paper?.[0] ? paper : size;
      if (!width || !height) return;
      if (!window.Plotly) return fetchPlotly();
      const { data, layout } = resolved(figure, element, printing ? "light" : undefined);
      const first = !element.on;
      Plotly.react(element, data, { ...layout, width, height }, CONFIG);
      if (first) followLinks(element);
    }

    function onPrint({ type }) {
      printing = type === "beforeprint";
      redraw();
    }

    // The size is kept, since measuring it for each drawing would make the browser lay the page out.
    const sizes = new ResizeObserver(() => {
      const before = size;
      size = measure();
      if (String(size) === String(before)) return;
      if (isCovered) resizedUnseen = true;
      else redraw();
    });
    const watching = new AbortController();
    const { signal } = watching;
    sizes.observe(element);
    darkSystem.addEventListener("change", redraw, { signal });
    addEventListener("plotlyready", redraw, { signal });
    addEventListener("themechange", redraw, { signal });
    addEventListener("beforeprint", onPrint, { signal });
    addEventListener("afterprint", onPrint, { signal });
    return {
      draw(next) {
        figure = next;
        redraw();
      },
      // A covered plot waits to follow its size, since redrawing would hold up what covers it.
      setCovered(next) {
        isCovered = next;
        if (!isCovered && resizedUnseen) redraw();
      },
      stop() {
        sizes.disconnect();
        watching.abort();
        window.Plotly?.purge(element);
      },
    };
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { plotter });
})();
