// Frames: the result for each value of the main control, fetched ahead so a drag needs no server.
(() => {
  const { useEffect } = React;
  const FAMILIES_KEPT = 6;
  const families = new Map();

  // The main control's value, if nothing else has changed since the server last answered.
  function movedTo(scenario, control) {
    if (!control) return undefined;
    const steps = control.path.split(".");
    const stored = steps.reduce((part, step) => part?.[step], scenario);
    const unmoved = stored != null && takeControl.written(scenario, steps, control.value / control.scale);
    if (!takeControl.same(unmoved, control.scenario)) return undefined;
    const value = Math.round(stored * control.scale);
    return Math.abs(value - stored * control.scale) < 1e-6 ? value : undefined;
  }

  const frameFor = (scenario, result) => families.get(result?.frames?.address)?.[movedTo(scenario, result.control)];

  // Whether the page can already show this scenario, so that a drag need not ask for it.
  const canShow = (scenario, { result }) =>
    Boolean(result?.control) &&
    (Boolean(frameFor(scenario, result)) || movedTo(scenario, result.control) === result.control.value);

  // The first value of each batch within reach, the nearest first.
  function batchesAround(value, { batch, last, reach }) {
    const firsts = Array.from({ length: Math.floor(last / batch) + 1 }, (_, index) => index * batch);
    const distance = (first) => Math.max(first - value, value - (first + batch - 1), 0);
    return firsts.filter((first) => distance(first) <= reach).sort((a, b) => distance(a) - distance(b));
  }

  const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

  async function fetchFrames(offer, value, signal) {
    const { address, batch, ready } = offer;
    const frames = families.get(address) ?? {};
    families.delete(address);
    families.set(address, frames);
    if (families.size > FAMILIES_KEPT) families.delete(families.keys().next().value);
    // Frames that the server must work out wait until the reader seems to have settled.
    await pause(ready ? 100 : 1500);
    for (const first of batchesAround(value, offer).filter((each) => !frames[each])) {
      while (takeControl.gesture.pointerDown || document.hidden) await pause(100);
      if (signal.aborted) return;
      const root = JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
      const response = await fetch(`${root}${address}&first=${first}&last=${first + batch - 1}`, { priority: "low" });
      if (!response.ok) return;
      Object.assign(frames, await response.json());
    }
  }

  // If frames fail to come, the drag follows through the server.
  function useFrames(result) {
    useEffect(() => {
      if (!result?.frames) return;
      const stop = new AbortController();
      fetchFrames(result.frames, result.control.value, stop.signal).catch(() => {});
      return () => stop.abort();
    }, [result?.frames?.address, result?.control?.value]);
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { batchesAround, canShow, frameFor, movedTo, useFrames });
})();
