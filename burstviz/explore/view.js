// The browser's half of an explorer: it names the picture, says when the controls have come to
// rest, and makes a lesson's slides follow a clicker.

const REST = 500; // Milliseconds without a new picture.
const CONTROL = "input, select, button, summary, .noUi-handle";
const KEYS = { PageDown: "forward", PageUp: "back" };
const ARROWS = { ArrowRight: "forward", ArrowLeft: "back", " ": "forward" };

// The notebook that is being presented, if it holds explorers. Other notebooks are left alone.
const deck = () => document.querySelector(".jp-Deck:has(.bv-live, .bv-saved)");

function render({ model, el }) {
  let timer;
  const watch = new ResizeObserver(() => {
    watch.disconnect(); // The first size means that this view is in the page, beside the picture.
    const panel = el.closest(".bv-live");
    const image = panel.querySelector("img.bv-picture");
    const alone = !panel.closest(".jp-OutputArea-child");
    const blurred = () => image.clientWidth * devicePixelRatio > 1.02 * image.naturalWidth;
    const rest = () => {
      clearTimeout(timer);
      timer = setTimeout(() => model.send({ sharpen: blurred(), alone }), REST);
    };
    const name = () => (image.alt = model.get("finding"));
    name();
    model.on("change:finding", name);
    image.addEventListener("load", rest);
    new ResizeObserver(() => blurred() && rest()).observe(image);
    if (alone) rest();
    // Using a control would select its cell, and so take back an answer that the slide has shown.
    for (const kind of ["mousedown", "focusin"]) {
      panel.addEventListener(kind, (event) => deck() && event.stopPropagation());
    }
  });
  watch.observe(el);
  return () => clearTimeout(timer);
}

// jupyterlab-deck moves by one cell. Keep moving until the audience sees something else.
async function turn(direction) {
  const shown = () => [...deck().querySelectorAll(".jp-deck-mod-visible")];
  const active = () => deck().querySelector(".jp-Cell.jp-mod-active");
  const before = shown();
  for (let from; from !== active() && shown().length === before.length && shown()[0] === before[0]; ) {
    from = active();
    document.querySelector(`.jp-deck-mod-direction-${direction}`).click();
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  }
}

let turning = Promise.resolve(); // Quick presses wait their turn.

function onKey(event) {
  const { key, target } = event;
  if (target.matches?.(".bv-live .noUi-handle")) {
    // Jupyter Notebook would take the arrow keys for folding headings.
    target.toggleAttribute("data-lm-suppress-shortcuts", key.startsWith("Arrow"));
  }
  const direction = KEYS[key] ?? (target.closest?.(CONTROL) ? undefined : ARROWS[key]);
  if (!direction || !deck() || target.closest?.(".cm-editor, textarea, dialog")) return;
  event.preventDefault();
  event.stopPropagation();
  if (target.closest?.(CONTROL)) target.blur();
  turning = turning.then(() => deck() && turn(direction)).catch(console.error);
}

// On a slide, one answer to a prediction is open at a time.
function onToggle({ target }) {
  if (!target.open || !target.matches(".guess") || !deck()) return;
  for (const other of target.parentNode.querySelectorAll(".guess")) other.open = other === target;
}

// The picture on a slide takes the height that the words leave it, within the deck's limits.
const fit = new ResizeObserver(() =>
  requestAnimationFrame(() => {
    const cells = [...(deck()?.querySelectorAll(".jp-deck-mod-onscreen") ?? [])];
    const images = cells.flatMap((cell) => [...cell.querySelectorAll(".jp-OutputArea img")]);
    const image = images.find((one) => one.clientHeight);
    if (!image) return;
    const used = cells.at(-1).getBoundingClientRect().bottom - cells[0].getBoundingClientRect().top;
    const room = image.clientHeight + 0.975 * innerHeight - used;
    deck().style.setProperty("--bv-room", `${Math.floor(room)}px`);
  }),
);

function initialize() {
  if (window.burstvizSlides) return;
  window.burstvizSlides = true;
  addEventListener("keydown", onKey, true);
  addEventListener("toggle", onToggle, true);
  new MutationObserver(() => {
    fit.disconnect();
    // The notebook gets its class a moment after the page enters the mode.
    const start = () => deck()?.querySelectorAll(".jp-Cell").forEach((cell) => fit.observe(cell));
    if (document.body.dataset.jpDeckMode) setTimeout(start, 300);
  }).observe(document.body, { attributeFilter: ["data-jp-deck-mode"] });
}

export default { initialize, render };
