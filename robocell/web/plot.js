// A figure with `layout.meta.fills` takes what is left of the screen, between those two heights.
// With `share`, or a container that sets --rc-share, it takes only that much of what is left.
// Others are laid out for a laptop's screen, and grow on a taller one.
const LAPTOP_HEIGHT = 768;
const MOST_GROWTH = 1.5;
const BOTTOM_MARGIN = 6;

function heightOf(element, { height, meta }) {
  if (!meta.fills) return height * Math.min(Math.max(window.innerHeight / LAPTOP_HEIGHT, 1), MOST_GROWTH);
  const scrolled = element.closest("[data-testid=stMain]")?.scrollTop ?? 0;
  const left = window.innerHeight - element.getBoundingClientRect().top - scrolled - BOTTOM_MARGIN;
  const share = Number(getComputedStyle(element).getPropertyValue("--rc-share")) || meta.share || 1;
  const [least, most] = meta.fills;
  return Math.floor(Math.min(Math.max(left * share, least), most));
}

// A figure that is `drawn_to_zoom` is sent afresh for the stretch in view, or for null: all of it.
function reportZoom(element, range, home, send) {
  const zoom = range[0] <= home[0] && range[1] >= home[1] ? null : range.map(Number);
  if (String(zoom) === String(element.zoom ?? null)) return;
  element.zoom = zoom;
  send(zoom);
}

export default function ({ data, parentElement, setStateValue, setTriggerValue }) {
  let element = parentElement.querySelector(".rc-plot");
  if (!element) {
    element = parentElement.appendChild(document.createElement("div"));
    element.className = "rc-plot";
  }
  element.onPoint = data.layout.meta.clickable ? (point) => setTriggerValue("event", point) : undefined;
  element.classList.toggle("clickable", Boolean(element.onPoint));
  const { meta, xaxis } = data.layout;
  if (element.zoom === undefined) element.zoom = meta.drawn_for;
  element.onRange = (range) =>
    meta.drawn_to_zoom && reportZoom(element, range, xaxis.range, (zoom) => setStateValue("zoom", zoom));
  element.fit = () =>
    showFigure(element, { ...data, layout: { ...data.layout, height: heightOf(element, data.layout) } });
  element.fit();
  if (!element.pageWatcher) {
    element.pageWatcher = new ResizeObserver(() => requestAnimationFrame(() => element.fit?.()));
    for (const part of ["stMain", "stMainBlockContainer"]) {
      element.pageWatcher.observe(element.closest(`[data-testid=${part}]`) ?? document.body);
    }
  }
  return () => {
    element.pageWatcher?.disconnect();
    element.pageWatcher = element.fit = undefined;
    removeFigure(element);
  };
}
