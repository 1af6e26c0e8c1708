export default function ({ data, parentElement }) {
  let element = parentElement.querySelector(".rc-plot");
  if (!element) {
    element = parentElement.appendChild(document.createElement("div"));
    element.className = "rc-plot";
  }
  showFigure(element, data);
  return () => removeFigure(element);
}
