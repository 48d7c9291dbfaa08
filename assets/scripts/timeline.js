// Two views of the enclosing form's alert-level timeline: a strip to drag, and a list to edit.
(() => {
  const { createElement: h, useEffect, useRef, useState } = React;
  const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
  const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -7, PageUp: 7 };
  const NEW_STAGE_DAYS = 14;
  const HANDLE_WIDTH = 44;
  const DATE_WIDTH = 60;
  const INVITATION_WIDTH = 190;

  const inDays = (days) => `${days} day${days === 1 ? "" : "s"}`;

  const rulesTakeOver = ({ rules }) => (rules?.up || rules?.down) && !rules.on_resurgence;

  // Such a scenario's one level besides lockdown only names the spread in a file.
  const carriesOnAForecast = ({ uncertainty, timeline }) =>
    uncertainty && new Set(timeline.map(({ level }) => level).filter((level) => level !== 4)).size === 1;

  // The stages on the calendar. While the start or the horizon is mistyped, the last good one holds.
  function useCalendar(scenario) {
    const good = useRef({ days: 1, start: 0 }).current;
    if (Number.isInteger(scenario.days) && scenario.days > 0 && scenario.days <= 1095) {
      good.days = scenario.days;
    }
    good.start = Date.parse(`${scenario.start}T00:00Z`) || good.start;

    // All in UTC, so that a date is the same in every time zone.
    function date(day) {
      const time = new Date(good.start + day * 86_400_000);
      const year = good.days > 366 ? ` ${time.getUTCFullYear()}` : "";
      return `${time.getUTCDate()} ${MONTHS[time.getUTCMonth()]}${year}`;
    }
    let stop = 0;
    const stages = scenario.timeline.map(({ level, days }, index) => {
      const start = stop;
      const last = index === scenario.timeline.length - 1;
      stop = last ? Math.max(good.days, start) : start + days;
      return { index, level, start, stop, last, days: stop - start, path: `timeline.${index}.days` };
    });
    return { stages, horizon: good.days, date };
  }

  const spoken = (stage, date) =>
    stage.days ? `${inDays(stage.days)}, ${date(stage.start)} to ${date(stage.stop - 1)}` : "0 days";

  function Handle({ stage, next, horizon, date, dayWidth, dated, nudge, setInUse }) {
    const form = takeControl.useForm();
    // A handle that starts a stricter level moves alone, so it stops at that level's end.
    const startsStricter = next.level > stage.level;
    const limit = (startsStricter ? Math.min(next.stop, horizon) : horizon) - stage.start;
    const within = (days) => Math.max(0, Math.min(limit, days));
    const grip = useRef(null);

    function onPointerDown(event) {
      setInUse(stage.index);
      grip.current = { x: event.clientX, y: event.clientY, days: stage.days };
      event.currentTarget.setPointerCapture(event.pointerId);
    }
    function onPointerMove(event) {
      if (!grip.current) return;
      // A finger that goes up or down is scrolling the page.
      const [across, down] = [event.clientX - grip.current.x, event.clientY - grip.current.y].map(Math.abs);
      grip.current.sideways ||= event.pointerType !== "touch" || across > Math.max(down, 4);
      if (!grip.current.sideways) return;
      const moved = (event.clientX - grip.current.x) / dayWidth;
      form.preview(stage.path, within(grip.current.days + Math.round(moved)));
    }
    function letGo(event) {
      grip.current = null;
      // A presenter's arrow keys go back to stepping through the pins.
      if (form.server_state.modes.includes("presenting")) event.currentTarget.blur();
      form.commit();
    }
    function onKeyDown(event) {
      const days = { Home: 0, End: limit }[event.key] ?? stage.days + KEY_STEPS[event.key];
      if (Number.isNaN(days)) return;
      event.preventDefault();
      form.set(stage.path, within(days));
    }

    return h(
      "div",
      {
        ...{ onPointerDown, onPointerMove, onKeyDown, onPointerUp: letGo, onPointerCancel: letGo },
        className: `handle ends-level-${stage.level} ${dated ? "" : "crowded"}`,
        style: { left: `${(100 * stage.stop) / horizon}%`, "--nudge": `${nudge}px` },
        onFocus: () => setInUse(stage.index),
        onBlur: () => setInUse(null),
        role: "slider",
        tabIndex: 0,
        "aria-label": startsStricter
          ? `Start of Level ${next.level}, after stage ${stage.index + 1}`
          : `End of stage ${stage.index + 1}, Level ${stage.level}`,
        "aria-valuemin": 0,
        "aria-valuemax": limit,
        "aria-valuenow": stage.days,
        "aria-valuetext": spoken(stage, date),
      },
      stage.level === 4 && !stage.days
        ? h("span", { className: "handle-date invitation" }, `Lock down from ${date(stage.stop)}`)
        : h("span", { className: "handle-date" }, date(stage.stop)),
    );
  }

  function useWidth(element) {
    const [width, setWidth] = useState(0);
    useEffect(() => {
      const sizes = new ResizeObserver(([entry]) => setWidth(entry.contentRect.width));
      sizes.observe(element.current);
      return () => sizes.disconnect();
    }, []);
    return width;
  }

  function Timeline({ id, track: newTrack, oldTrack }) {
    const track = newTrack ?? oldTrack;
    const { value, server_state } = takeControl.useForm();
    const { stages, horizon, date } = useCalendar(value);
    // Beside scenarios that run longer, the strip covers only its own part of the charts.
    const share = (days) => `${(100 * days) / (server_state.days_before + horizon + server_state.days_after)}%`;
    const style = { marginLeft: share(server_state.days_before), marginRight: share(server_state.days_after) };
    const strip = useRef();
    const [inUse, setInUse] = useState(null);
    const dayWidth = useWidth(strip) / horizon;
    const segment = ({ index, level, start, stop, last }) => {
      const days = Math.max(0, Math.min(stop, horizon) - start);
      const style = { width: `${(100 * days) / horizon}%` };
      if (level !== 4 && carriesOnAForecast(value)) {
        return h("div", { key: index, className: "level-1", style }, h("b", null, "As now"));
      }
      if (last && rulesTakeOver(value)) {
        return h(
          "div",
          { key: index, className: "then-rules", style },
          h("b", null, `Level ${level}, then rules decide`),
        );
      }
      return h(
        "div",
        { key: index, className: `level-${level}`, style },
        h("b", null, "L", h("span", { className: "word" }, "evel "), level),
        level === 4 && h("b", { className: "lockdown" }, h("span", null, "Level 4: "), "Lockdown"),
        h("span", { className: "length" }, inDays(days)),
        h("span", { className: "meaning" }, server_state.levels[level]),
      );
    };
    // Handles and dates appear where there is room: first the one in use, then the end of lockdown.
    // The list of stages can always change the rest.
    const rank = (stage) => 2 * (stage.index === inUse) + (stage.level === 4);
    // The start of a short lockdown is gripped from further left, so that both its ends stay in reach.
    function nudge({ index }) {
      const next = stages[index + 1];
      return next.level === 4 && next.days && !next.last ? Math.max(HANDLE_WIDTH - next.days * dayWidth, 0) : 0;
    }
    const place = (stage) => stage.stop * dayWidth - nudge(stage);
    function spacedBy(pixels, candidates) {
      const kept = [];
      for (const stage of [...candidates].sort((a, b) => rank(b) - rank(a))) {
        if (kept.every((other) => Math.abs(place(other) - place(stage)) >= pixels - 0.01)) kept.push(stage);
      }
      return candidates.filter((stage) => kept.includes(stage));
    }
    const movable = spacedBy(
      HANDLE_WIDTH,
      stages.filter((stage) => !stage.last && stage.stop <= horizon),
    );
    const isInviting = stages.some((stage) => stage.level === 4 && !stage.days);
    const dateWidth = isInviting ? INVITATION_WIDTH : DATE_WIDTH * (horizon > 366 ? 1.5 : 1);
    const dated = spacedBy(dateWidth, movable);
    const handle = (stage) =>
      h(Handle, {
        key: stage.index,
        stage,
        next: stages[stage.index + 1],
        horizon,
        date,
        dayWidth,
        setInUse,
        nudge: nudge(stage),
        dated: dated.includes(stage),
      });
    return h(
      "div",
      {
        id,
        className: `timeline ${track ? "tracked" : ""} ${oldTrack ? "outdated" : ""}`,
        role: "group",
        "aria-label": "Alert-level timeline",
      },
      h(
        "div",
        { ref: strip, style },
        h("div", { className: "strip", "aria-hidden": true }, stages.map(segment)),
        movable.map(handle),
        stages[track?.stage]?.level === 4 && h(takeControl.Track, { track, stage: stages[track.stage], horizon }),
      ),
    );
  }

  function Stages({ id, limit }) {
    const form = takeControl.useForm();
    const { timeline, transmission } = form.value;
    const { stages, horizon, date } = useCalendar(form.value);
    const adder = useRef();

    const rearrange = (list) => form.set("timeline", [...list.slice(0, -1), { ...list.at(-1), days: undefined }]);
    function add() {
      const { level, days } = stages.at(-1);
      const ended = { ...timeline.at(-1), days: days > 1 ? Math.floor(days / 2) : NEW_STAGE_DAYS };
      rearrange([...timeline.slice(0, -1), ended, { level: level === 4 ? 3 : 4 }]);
    }
    function remove(index) {
      rearrange(timeline.filter((_, other) => other !== index));
      adder.current.focus();
    }

    function row(stage) {
      const { index, level, start, stop, days, last, path } = stage;
      const name = `stage ${index + 1}`;
      const own = timeline[index].transmission;
      const [first, latest] = (form.server_state.left_by_stage[index] ?? [1, 1]).map((left) =>
        takeControl
          .rScale(form.server_state, left)
          .show(own ?? transmission[level])
          .toFixed(2),
      );
      const r = first === latest ? first : `${first}\u00a0to\u00a0${latest}`;
      let dates = `${date(start)} – ${date(Math.min(stop, horizon) - 1)}`;
      if (start >= horizon || !days) dates = start >= horizon ? "after the last day" : "skipped";
      return h(
        "li",
        { key: index },
        h(
          "select",
          {
            className: `level-${level}`,
            value: level,
            "aria-label": `Alert level of ${name}`,
            onChange: (event) =>
              form.set(`timeline.${index}`, { level: Number(event.target.value), days: timeline[index].days }),
          },
          [1, 2, 3, 4].map((each) => h("option", { key: each, value: each }, `Level ${each}`)),
        ),
        h(
          "p",
          null,
          h("b", null, last ? (rulesTakeOver(form.value) ? "Until a rule moves it" : "To the end") : inDays(days)),
          h("span", null, form.server_state.levels[level]),
          h("span", null, `${dates} · R\u00a0${r}${own === undefined ? "" : ` (${form.server_state.own_r})`}`),
        ),
        stages.length > 1 &&
          h("button", { className: "quiet", "aria-label": `Remove ${name}`, onClick: () => remove(index) }, "×"),
        !last &&
          h(takeControl.Range, {
            ...{ id: `stage-${index + 1}-days`, path, min: 0, max: 120, step: 1 },
            "aria-label": `Days at Level ${level}, ${name}`,
            "aria-valuetext": spoken(stage, date),
          }),
      );
    }

    const full = stages.length >= limit;
    return h(
      "div",
      { id, className: "stages" },
      h("ol", null, stages.map(row)),
      h(
        "button",
        { ref: adder, className: "quiet", "aria-disabled": full, onClick: full ? undefined : add },
        full ? `A timeline can have ${limit} stages` : "+ Add a stage",
      ),
    );
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { Timeline, Stages });
})();
