// A map as plain SVG. Names are only ever set as text.
const SVG = "http://www.w3.org/2000/svg";
const SIZES = [14, 12, 10, 9];
const watchers = new WeakMap();

function add(parent, tag, attributes = {}, text = "") {
  const inSvg = tag === "svg" || parent.namespaceURI === SVG;
  const made = inSvg ? document.createElementNS(SVG, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return parent.appendChild(made);
}

// The fill for a look. A pattern keeps its size in pixels, however large the map is drawn.
function paint(svg, { fill, ink, pattern }) {
  if (!pattern) return fill;
  svg.id ||= `map-${Math.random().toString(36).slice(2)}`;
  const id = `${svg.id}-${pattern}-${fill.slice(1)}`;
  if (!svg.getElementById(id)) {
    const tile = add(svg, "pattern", { id, width: 6, height: 6, patternUnits: "userSpaceOnUse" });
    tile.setAttribute("patternTransform", "rotate(45)");
    add(tile, "rect", { width: 6, height: 6, fill });
    const mark = { fill: ink, opacity: 0.55 };
    if (pattern === "lines") add(tile, "rect", { width: 1.2, height: 6, ...mark });
    else add(tile, "circle", { cx: 3, cy: 3, r: 0.8, ...mark });
  }
  return `url(#${id})`;
}

function legend(parent, map) {
  const box = add(parent, "div", { class: "legend" });
  add(box, "b", {}, map.unit);
  for (const [name, look] of map.legend) {
    const key = add(box, "span");
    const swatch = add(key, "svg", { width: 22, height: 15 });
    add(swatch, "rect", { x: 0.5, y: 0.5, width: 21, height: 14, fill: paint(swatch, look) });
    key.append(name);
  }
}

export default function ({ data: { title, figure: { map, layout }, picks }, parentElement, setTriggerValue }) {
  const holder = parentElement.querySelector(".area-map");
  parentElement.querySelector("figcaption").textContent = title;
  holder.replaceChildren();
  legend(holder, map);
  const [width, height] = map.size;
  const svg = add(holder, "svg", { class: picks ? "shapes picks" : "shapes", role: "img" });
  svg.setAttribute("aria-label", title);
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.style.maxWidth = `${(layout.height * width) / height}px`;
  if (map.note) add(holder, "p", { class: "note" }, map.note);
  const tip = add(holder, "div", { class: "tip", hidden: "" });

  const areas = new Map(map.areas.map((a) => [add(svg, "path", { d: a.path, fill: paint(svg, a.look) }), a]));
  const chosen = map.areas.find((area) => area.name === map.highlighted);
  for (const name of chosen ? ["halo", "chosen"] : []) add(svg, "path", { class: name, d: chosen.path });
  const under = add(svg, "path", { class: "under" });
  const labels = add(svg, "g");

  const ruler = document.createElement("canvas").getContext("2d");
  function fit() {
    const pixel = width / svg.getBoundingClientRect().width;
    if (!isFinite(pixel)) return; // As it is while the map lies in a hidden tab.
    for (const tile of svg.querySelectorAll("pattern")) {
      tile.setAttribute("patternTransform", `rotate(45) scale(${pixel})`);
    }
    labels.replaceChildren();
    ruler.font = `100px ${getComputedStyle(svg).fontFamily}`;
    for (const { label, spot: [x, y], room, look } of map.areas) {
      const most = Math.min((100 * room[0]) / ruler.measureText(label).width, room[1] / 0.8) / pixel;
      const size = SIZES.find((each) => each <= most);
      const halo = look.pattern ? { stroke: look.fill, "stroke-width": 3.5 * pixel } : {};
      if (size) add(labels, "text", { x, y, fill: look.ink, "font-size": size * pixel, ...halo }, label);
    }
  }

  function point(event) {
    const area = areas.get(event.target);
    tip.hidden = !area;
    under.setAttribute("d", area?.path ?? "");
    if (!area) return;
    tip.replaceChildren();
    add(tip, "b", {}, area.name);
    for (const line of area.hover) add(tip, "div", {}, line);
    const box = holder.getBoundingClientRect();
    const left = event.clientX - box.left - tip.offsetWidth / 2;
    tip.style.left = `${Math.max(0, Math.min(left, box.width - tip.offsetWidth))}px`;
    tip.style.top = `${event.clientY - box.top - tip.offsetHeight - 14}px`;
  }
  svg.onpointermove = point;
  // A finger leaves as soon as it has tapped, and the figures should stay.
  svg.onpointerleave = (event) => event.pointerType === "touch" || point(event);
  svg.onpointercancel = () => point({});
  svg.onclick = (event) => {
    point(event);
    if (picks && areas.has(event.target)) setTriggerValue("picked", areas.get(event.target).name);
  };

  const watcher = new ResizeObserver(fit);
  watchers.get(holder)?.disconnect();
  watchers.set(holder, watcher);
  watcher.observe(holder);
  if (document.fonts.status === "loading") document.fonts.ready.then(fit);
  return () => watcher.disconnect();
}
