// Streamlit calls this whenever the figure changes, and what it returns when the chart leaves.
const watchers = new WeakMap();

export default async function ({ data: { title, figure, library }, parentElement }) {
  const plot = parentElement.querySelector(".plot");
  parentElement.querySelector("figcaption").textContent = title;
  plot.style.height = `${figure.layout.height}px`;
  if (!window.Plotly) await import(new URL(library, location.href));

  let width = 0; // As it is while the chart lies in a hidden tab.
  function draw() {
    if (plot.clientWidth === width) return;
    width = plot.clientWidth;
    if (width) Plotly.react(plot, figure.data, { ...figure.layout, width }, { displayModeBar: false });
  }
  draw();
  watchers.get(plot)?.disconnect();
  watchers.set(plot, new ResizeObserver(draw));
  watchers.get(plot).observe(plot);

  return () => {
    watchers.get(plot).disconnect();
    Plotly.purge(plot);
  };
}
