"""Faults of layout in whatever a browser is showing. Charts place their own text."""

FAULTS = """
const root = document.documentElement;
const faults = root.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
const lines = [];
const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
while (texts.nextNode()) {
    const node = texts.currentNode, words = node.data.trim(), element = node.parentElement;
    if (!words || !element.checkVisibility() || element.closest("svg, select, .table")) continue;
    const styles = [];
    for (let at = element; at; at = at.parentElement) styles.push([at, getComputedStyle(at)]);
    const deliberate = ([, style]) => style.clipPath != "none" || style.textOverflow == "ellipsis";
    // A reading that floats at the foot of the screen passes over the controls by design.
    const floats = ([, style]) => style.position == "sticky" && style.bottom != "auto";
    if (styles.some(deliberate) || styles.some(floats)) continue;
    const frames = styles.filter(([at, css]) => css.overflowX == "hidden" || at.matches("button"));
    const range = new Range();
    range.selectNode(node);
    for (const box of range.getClientRects()) {
        const outside = ({left, right}) => box.left < left - 1 || box.right > right + 1;
        if ([root, ...frames.map(([at]) => at)].some((at) => outside(at.getBoundingClientRect())))
            faults.push(`"${words}" is cut off`);
        lines.push({words, box, element, link: element.closest("nav a")});
    }
}
for (const element of document.querySelectorAll(".odds")) if (element.checkVisibility())
    lines.push({words: "the picture of the odds", box: element.getBoundingClientRect(), element});
for (const [index, a] of lines.entries()) for (const b of lines.slice(0, index)) {
    const across = Math.min(a.box.right, b.box.right) - Math.max(a.box.left, b.box.left);
    const down = Math.min(a.box.bottom, b.box.bottom) - Math.max(a.box.top, b.box.top);
    // Links side by side need a clear gap, or they read as one phrase.
    if (a.element != b.element && down > 5 && across > (a.link && b.link ? -8 : 1))
        faults.push(`"${a.words}" runs into "${b.words}"`);
}
return lines.some(({box}) => box.width && box.height) ? faults : ["no text is drawn"];
"""


def layout_faults(page):
    page.script("scrollTo(0, 0); return new Promise(requestAnimationFrame)")
    return page.script(FAULTS)
