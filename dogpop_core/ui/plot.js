// Streamlit calls this whenever the figure changes, and what it returns when the chart leaves.
// It must not be async: Streamlit would then clean up after each overtaken call, and wipe the chart.
const watchers = new WeakMap();

export default function ({ data: { title, figure, library, lost }, parentElement }) {
  const plot = parentElement.querySelector(".plot");
  parentElement.querySelector("figcaption").textContent = title;
  plot.style.height = `${figure.layout.height}px`;

  let width = 0; // As it is while the chart lies in a hidden tab.
  function draw() {
    if (!window.Plotly || watchers.get(plot) !== watcher || plot.clientWidth === width) return;
    width = plot.clientWidth;
    if (width) Plotly.react(plot, figure.data, { ...figure.layout, width }, figure.config);
  }
  const watcher = new ResizeObserver(draw);
  watchers.get(plot)?.disconnect();
  watchers.set(plot, watcher);
  watcher.observe(plot);

  // Plotly measures each text once, so it must not start while a script's font is on its way.
  const ready = () => document.fonts.ready.then(() => import(new URL(library, location.href)));
  if (window.Plotly) draw();
  else ready().then(draw, () => (plot.textContent = lost));

  return () => {
    watcher.disconnect();
    watchers.delete(plot);
    window.Plotly?.purge(plot);
  };
}
