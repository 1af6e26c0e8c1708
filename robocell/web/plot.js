// Figures are laid out for a laptop's screen, and grow on a taller one.
const LAPTOP_HEIGHT = 768;
const MOST_GROWTH = 1.5;

export default function ({ data, parentElement }) {
  let element = parentElement.querySelector(".rc-plot");
  if (!element) {
    element = parentElement.appendChild(document.createElement("div"));
    element.className = "rc-plot";
  }
  const most = data.layout.meta.keeps_height ? 1 : MOST_GROWTH;
  const growth = Math.min(Math.max(window.innerHeight / LAPTOP_HEIGHT, 1), most);
  showFigure(element, { ...data, layout: { ...data.layout, height: data.layout.height * growth } });
  return () => removeFigure(element);
}
