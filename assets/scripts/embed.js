// The embedded chart's slider. Frames follow a drag, and the full drawing comes once it ends.
(() => {
  const byId = (id) => document.getElementById(id);
  const main = document.querySelector("main");
  const slider = byId("lockdown");
  if (!slider) return;

  const standsAlone = Boolean(byId("frames"));
  let frames = standsAlone ? JSON.parse(byId("frames").textContent) : {};
  const changingParts = (page) => [...page.querySelectorAll("[data-changes]")].map((part) => [part.id, part.innerHTML]);
  const drawings = new Map([[slider.value, changingParts(document)]]);

  function showDrawing(parts) {
    for (const [id, html] of parts) byId(id).innerHTML = html;
    main.classList.remove("outline");
  }

  function showCard(card, { numbers, odds }) {
    for (const [index, number] of [...card.querySelectorAll("p")].entries()) {
      const [before, figure, after] = number.firstChild.childNodes;
      [before.textContent, figure.textContent, after.textContent] = numbers[index].parts;
      number.lastChild.textContent = numbers[index].label;
    }
    const dots = card.querySelector(".odds");
    if (!dots || !odds) return;
    dots.ariaLabel = odds.label;
    dots.style.setProperty("--rows", Math.floor(odds.dots / 10));
    dots.style.setProperty("--rest", odds.dots % 10);
  }

  function showFrame({ context, headline, change, outlook, cards, timelines, charts, chosen }) {
    if (byId("headline").matches("h1")) byId("context").textContent = context;
    byId("headline").textContent = headline;
    byId("detail").textContent = `${change} ${outlook}`;
    if (cards.length && main.querySelector(".card")) showCard(main.querySelector(".card"), cards[0]);
    if (timelines && byId("timelines")) {
      byId("timelines").innerHTML = timelines;
      byId("timelines").ariaLabel = `${slider.value} days of lockdown`;
    }
    const { svg, note } = charts[chosen];
    byId("chart").innerHTML = svg;
    delete byId("chart").dataset.tips;
    byId("key").textContent = `Bands: the middle 50% and 90% of futures. Dashes: before the change. ${note}`;
    for (const link of byId("source").querySelectorAll("a")) link.href = withLockdown(link.href, slider.value);
    main.classList.add("outline");
  }

  function withLockdown(address, days) {
    const url = new URL(address);
    url.searchParams.set("lockdown", days);
    return url;
  }

  async function fetchDrawing(days) {
    const response = await fetch(withLockdown(location, days));
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const reason = page.querySelector(".notice")?.textContent ?? "";
    if (!response.ok) throw Object.assign(new Error(reason), { lasting: response.status === 400 });
    drawings.set(days, changingParts(page));
  }

  // One request at a time, for wherever the slider has got to, so no answer can come out of order.
  let [fetching, pause, retry] = [false, 0.5];
  async function catchUp() {
    if (fetching || standsAlone) return;
    fetching = true;
    try {
      while (!drawings.has(slider.value)) {
        const days = slider.value;
        main.classList.toggle("busy", !frames[days]);
        await fetchDrawing(days);
        pause = 0.5;
        if (days === slider.value || !frames[slider.value]) showDrawing(drawings.get(days));
        if (days !== slider.value && frames[slider.value] && slider.matches(":active")) break;
      }
      if (drawings.has(slider.value)) showDrawing(drawings.get(slider.value));
    } catch (error) {
      const reason = error instanceof TypeError ? "The server could not be reached." : error.message;
      if (!frames[slider.value]) byId("headline").textContent = `The chart has not been updated. ${reason}`;
      pause = Math.min(2 * pause, 8);
      clearTimeout(retry);
      if (!error.lasting) retry = setTimeout(catchUp, 1000 * pause);
    }
    main.classList.remove("busy");
    fetching = false;
  }

  function showValue() {
    slider.nextElementSibling.value = slider.value;
    slider.style.setProperty("--filled", `${(100 * (slider.value - slider.min)) / (slider.max - slider.min)}%`);
  }

  function follow() {
    showValue();
    if (drawings.has(slider.value)) showDrawing(drawings.get(slider.value));
    else if (frames[slider.value]) showFrame(frames[slider.value]);
    else catchUp();
  }

  // Without frames the slider still works, through the server. A busy server is asked a few times.
  async function fetchFrames(tries) {
    const response = await fetch(slider.dataset.frames).catch(() => null);
    if (response?.ok) frames = await response.json();
    else if (response?.status === 429 && tries > 1) setTimeout(fetchFrames, 1000, tries - 1);
  }

  showValue();
  slider.addEventListener("input", follow);
  slider.addEventListener("change", catchUp);
  if (slider.dataset.frames) addEventListener("load", () => fetchFrames(4));
})();
