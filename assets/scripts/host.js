// What an embedded chart tells the page that holds it: its height and, in WordPress, its links.
(() => {
  const main = document.querySelector("main");
  const tell = (message) => parent.postMessage(message, "*");

  // WordPress sandboxes the frame, and listens only to messages with the secret in its address.
  let secret;
  function greetWordPress(given) {
    if (!/^[a-zA-Z0-9]+$/.test(given ?? "")) return;
    secret = given;
    main.dataset.reportHeight = "";
    reportHeight();
  }

  function reportHeight() {
    if (!("reportHeight" in main.dataset)) return;
    const height = main.offsetHeight + 1;
    tell({ type: "take-control:height", height });
    if (secret) tell({ message: "height", value: height, secret });
  }

  function openThroughWordPress(event) {
    const link = event.target.closest("a[href]");
    if (!link || !secret) return;
    event.preventDefault();
    tell({ message: "link", value: link.href, secret });
  }

  const readAddress = () => greetWordPress(/secret=(\w+)/.exec(location.hash)?.[1]);
  readAddress();
  addEventListener("hashchange", readAddress);
  addEventListener("message", ({ data, source }) => {
    if (source === parent && data?.message === "ready") greetWordPress(data.secret);
  });
  addEventListener("click", openThroughWordPress);
  new ResizeObserver(reportHeight).observe(main);
})();
