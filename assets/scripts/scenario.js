// What the controls know of a scenario: its R at any transmission, and what follows from an edit.
(() => {
  const MAX_TRANSMISSION = 10;
  const latestOwn = ({ timeline }, level) => timeline.findLast((stage) => stage.level === level)?.transmission;

  function interpolate(from, to, x) {
    const next = from.findIndex((each, index) => index > 0 && each >= x);
    if (next < 0) return to.at(-1);
    const along = (x - from[next - 1]) / (from[next] - from[next - 1]) || 0;
    return to[next - 1] + Math.max(along, 0) * (to[next] - to[next - 1]);
  }

  // `left` is the share of R that immunity leaves.
  function rScale({ r: [controls, unprotected] }, left) {
    const rs = unprotected.map((r) => r * left);
    return { show: (control) => interpolate(controls, rs, control), store: (r) => interpolate(rs, controls, r) };
  }

  function LevelR({ id, level }) {
    const { value: scenario, server_state } = takeControl.useForm();
    return React.createElement(takeControl.Slider, {
      ...{ id, path: `transmission.${level}`, label: `R at Level ${level}`, min: 0, max: 4, step: 0.01, digits: 2 },
      scale: rScale(server_state, server_state.left_by_level[level]),
      value: latestOwn(scenario, level),
    });
  }

  // A stage with a transmission of its own would not heed a new table of them.
  const withoutOwn = (scenario, level) => ({
    ...scenario,
    timeline: scenario.timeline.map(({ transmission, ...stage }) =>
      level && stage.level !== level ? { ...stage, transmission } : stage,
    ),
  });

  // A level's slider is for its latest stage. Its other stages change by the same factor.
  function inProportion(before, after, level) {
    const old = latestOwn(before, level) ?? before.transmission[level];
    if (!old || before.timeline.every((stage) => stage.level !== level || stage.transmission == null)) {
      return withoutOwn(after, level);
    }
    const scaled = (transmission) => Math.min((transmission * after.transmission[level]) / old, MAX_TRANSMISSION);
    const follow = (stage) =>
      stage.level === level && stage.transmission != null
        ? { ...stage, transmission: scaled(stage.transmission) }
        : stage;
    const transmission = { ...after.transmission, [level]: scaled(before.transmission[level]) };
    return { ...after, transmission, timeline: after.timeline.map(follow) };
  }

  // The immune and the vaccinated are different people, so the share in hand pushes the other down.
  function adjustImmunity(scenario, name, server_state) {
    const immunity = { ...scenario.immunity };
    const other = { immune: "vaccinated", vaccinated: "immune" }[name];
    if (other) immunity[other] = Math.min(immunity[other], Number((1 - immunity[name]).toFixed(9)));
    if (immunity.rollout && !("start" in immunity.rollout)) {
      immunity.rollout = { ...immunity.rollout, start: scenario.start };
    }
    // A ceiling that coverage has already reached would leave a roll-out with nothing to do.
    const isNew = name === "rollout" && !("start" in (scenario.immunity.rollout ?? {}));
    if ((isNew || name === "vaccinated") && immunity.rollout?.ceiling <= immunity.vaccinated + 0.01) {
      immunity.rollout = { ...immunity.rollout, ceiling: 1 };
    }
    if (immunity.waning === true) immunity.waning = server_state.waning;
    return { ...scenario, immunity };
  }

  // Moving the start of a stricter level leaves its end where it was. Otherwise an earlier lockdown
  // would also lift earlier, and the safer choice would look worse.
  function keepingStricterEnd(before, after, index) {
    const [stage, next] = before.timeline.slice(index);
    if (!(next?.level > stage.level) || next.days == null) return after;
    const days = Math.max(next.days + stage.days - after.timeline[index].days, 0);
    return { ...after, timeline: after.timeline.with(index + 1, { ...next, days }) };
  }

  function adjustScenario(before, after, path, server_state) {
    const [field, level] = path.split(".");
    if (field === "transmission") return level ? inProportion(before, after, Number(level)) : withoutOwn(after);
    if (field === "timeline" && path.endsWith(".days")) return keepingStricterEnd(before, after, Number(level));
    if (field === "disease") return { ...after, apply_disease: true };
    if (field === "immunity") return adjustImmunity(after, level, server_state);
    if (path === "groups" && after.immunity.rollout) {
      return { ...after, immunity: { ...after.immunity, rollout: { ...after.immunity.rollout, order: [] } } };
    }
    if (field === "population" && Number.isInteger(after.population)) {
      // Beds follow the population, unless someone has given their number.
      const usual = (people) => Math.max(Math.round(people * server_state.beds_per_head), 1);
      if ([before.population, server_state.population].map(usual).includes(after.hospital_capacity)) {
        return { ...after, hospital_capacity: usual(after.population) };
      }
    }
    return after;
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { LevelR, adjustScenario, rScale });
})();
