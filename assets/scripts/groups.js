// Editing a form's groups, and the order in which a roll-out reaches them.
(() => {
  const { createElement: h, useRef } = React;
  const MIN_SHARE = 0.001;

  // One group keeps its share, and the others divide the rest as they did before.
  function balanced(members, kept) {
    const others = members.reduce((sum, each, index) => sum + (index === kept ? 0 : each.share), 0);
    const own = others ? (members[kept]?.share ?? 0) : 1;
    const share = (each) => Math.max(Number(((each.share * (1 - own)) / others).toFixed(4)), MIN_SHARE);
    return members.map((each, index) => ({ ...each, share: index === kept ? own : share(each) }));
  }

  function adjustGroups(before, after, path) {
    const [, list, index, name] = path.split(".");
    if (list !== "members") return after;
    const groups = { ...after.groups };
    if (name === "share") groups.members = balanced(groups.members, Number(index));
    if (groups.members.length !== before.groups.members.length) groups.matrix = null;
    if (!groups.members.some((each) => each.name === groups.first_infected)) groups.first_infected = null;
    return { ...after, groups };
  }

  function GroupList({ id, settings, limit }) {
    const form = takeControl.useForm();
    const { members } = form.value.groups;
    const adder = useRef();

    function add() {
      let number = members.length + 1;
      while (members.some((each) => each.name === `Group ${number}`)) number++;
      const added = { name: `Group ${number}`, share: 0.1, contact: 1, susceptibility: 1, response: 1 };
      form.set("groups.members", balanced([...members, added], members.length));
    }
    function remove(index) {
      form.set("groups.members", balanced(members.filter((_, other) => other !== index)));
      adder.current.focus();
    }
    function group({ name, share }, index) {
      const at = (field) => `groups.members.${index}.${field}`;
      const slider = { label: "Share of the population", min: 1, max: 99, step: 1, scale: 100, unit: "%", digits: 0 };
      const entry = ({ name: field, ...props }) =>
        h(takeControl.Entry, { ...props, key: field, path: at(field), kind: "number" });
      return h(
        "details",
        { key: index, className: "drawer" },
        h("summary", null, `${name} (${Math.round(100 * share)}%)`),
        h(
          "div",
          { className: "drawer-body" },
          h(takeControl.Entry, { path: at("name"), label: "Name", kind: "text" }),
          members.length > 1 && h(takeControl.Slider, { ...slider, path: at("share") }),
          settings.map(entry),
          members.length > 1 && h("button", { className: "quiet", onClick: () => remove(index) }, "Remove this group"),
        ),
      );
    }

    const full = members.length >= limit;
    return h(
      "div",
      { id, className: "group-list" },
      members.map(group),
      h(
        "button",
        { ref: adder, className: "quiet", "aria-disabled": full, onClick: full ? undefined : add },
        full ? `There can be ${limit} groups` : "+ Add a group",
      ),
    );
  }

  function GroupOrder({ id }) {
    const names = takeControl.useForm().value.groups?.members.map((each) => each.name) ?? [];
    if (names.length < 2) return null;
    const orders = [names, names.toReversed()].map((value) => ({ label: value.join(", then "), value }));
    return h(takeControl.Select, {
      ...{ id, path: "immunity.rollout.order", label: "Who goes first", placeholder: "Your own order" },
      options: [{ label: "Everyone alike", value: [] }, ...orders],
    });
  }

  window.takeControl ??= {};
  Object.assign(takeControl, { GroupList, GroupOrder, adjustGroups });
})();
