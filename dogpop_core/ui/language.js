// Streamlit's own page always says that it is in English, which screen readers would believe.
const tag = (language) => language.replace("_", "-");

export default function ({ data: { current, names, label, note, route }, parentElement }) {
  document.documentElement.lang = tag(current);
  parentElement.querySelector("small").textContent = note;
  const links = Object.entries(names).map(([language, name]) => {
    const link = Object.assign(document.createElement("a"), { textContent: name, lang: tag(language) });
    link.setAttribute("aria-current", language === current);
    // The address changes with each page and each move of a slider, so it is read at the click.
    link.href = `${route}?to=${language}`;
    link.onclick = link.onpointerdown = () => {
      link.search = new URLSearchParams({ to: language, next: location.pathname + location.search });
    };
    return link;
  });
  const nav = parentElement.querySelector("nav");
  nav.setAttribute("aria-label", label);
  nav.replaceChildren(...links);
}
