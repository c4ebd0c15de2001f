// An explorer with no kernel: it shows the picture that was painted for the controls' setting.

function bringToLife(figure, { root, start, labels, frames }) {
  const controls = [...figure.querySelectorAll("input, select")];
  const settings = Object.keys(frames).map((key) => key.split(",").map(Number));
  const picture = figure.querySelector(".picture");
  let shown = start;
  let wanted = start;
  let playing;

  const field = (control) =>
    control.type === "checkbox" ? "checked" : control.type === "range" ? "value" : "selectedIndex";

  function place(setting) {
    controls.forEach((control, i) => {
      control[field(control)] = setting[i];
      if (control.type !== "range") return;
      control.setAttribute("aria-valuetext", labels[i][setting[i]]);
      control.closest(".slider").querySelector("output").value = labels[i][setting[i]];
    });
  }

  // The readouts change together with the picture, and a picture that fails takes them back.
  function show(setting) {
    const [file, words] = frames[setting];
    const image = new Image();
    wanted = setting;
    image.onload = () => {
      if (wanted !== setting) return;
      picture.querySelectorAll("img").forEach((panel) => (panel.src = image.src));
      picture.ariaLabel = figure.querySelector("figcaption").textContent = words;
      place((shown = setting));
    };
    image.onerror = () => wanted === setting && place((wanted = shown));
    image.src = `${root}/${file}`;
  }

  // Keep the other controls still if there are pictures for that, and else move them least.
  function nearest(i, stop, onwards) {
    const apart = (setting) =>
      setting.reduce((sum, x, j) => sum + (j !== i) * Math.abs(x - wanted[j]) / labels[j].length, 0);
    const way = Math.sign(stop - wanted[i]);
    const line = settings.filter((x) => !apart(x) && (!onwards || Math.sign(x[i] - wanted[i]) === way));
    const along = controls[i].type === "range" && line.length > !onwards;
    const options = along ? line : settings.filter((x) => x[i] === stop);
    const cost = along ? (x) => Math.abs(x[i] - stop) : apart;
    return options.reduce((best, x) => (cost(x) < cost(best) ? x : best));
  }

  function step(i, by) {
    const stop = wanted[i] + by;
    if (stop < 0 || stop >= labels[i].length) return false;
    show(nearest(i, stop, true));
    return true;
  }

  function pause() {
    clearInterval(playing);
    playing = undefined;
    figure.querySelectorAll("[data-do=play]").forEach((button) => (button.textContent = "Play"));
  }

  let byKey = false;
  figure.addEventListener("keydown", () => (byKey = true));
  figure.addEventListener("pointerdown", () => (byKey = false));
  figure.addEventListener("input", ({ target }) => {
    if (target.type === "range") pause();
    const stop = Number(target[field(target)]);
    const i = controls.indexOf(target);
    if (stop !== wanted[i]) show(nearest(i, stop, byKey));
  });
  figure.addEventListener("click", ({ target }) => {
    const action = target.dataset.do;
    if (!action) return;
    const i = controls.indexOf(target.parentNode.querySelector("input"));
    const wasPlaying = playing;
    pause();
    if (action === "reset") show(start);
    if (action === "back" || action === "on") step(i, action === "on" ? 1 : -1);
    if (action === "play" && !wasPlaying) {
      if (!step(i, 1)) show(nearest(i, 0, false));
      const pace = labels[i].length > 10 ? 250 : 2500; // A proof's steps take reading.
      playing = setInterval(() => shown === wanted && !step(i, 1) && pause(), pace);
      target.textContent = "Pause";
    }
  });
  place(start);
}

addEventListener("DOMContentLoaded", () => {
  for (const figure of document.querySelectorAll("[data-frames]")) {
    bringToLife(figure, window.burstvizFrames[figure.dataset.frames]);
  }
  // On a phone, a tap enlarges a picture.
  for (const picture of document.querySelectorAll(".picture")) {
    picture.addEventListener("click", () => picture.classList.toggle("enlarged"));
  }
});
