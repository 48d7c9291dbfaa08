// A page's list of contents. A link to a fragment would make the page lay itself out again.
addEventListener("click", ({ target }) => {
  if (!target.matches?.(".contents button")) return;
  const heading = [...document.querySelectorAll("main h2")].find((each) => each.textContent === target.textContent);
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
  heading.scrollIntoView();
});
