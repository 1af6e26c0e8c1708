// What the dashboard's components share: Plotly, loaded once from this server, and drawing in turn.

function loadPlotly() {
  window.robocellPlotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = new URL(PLOTLY_URL, document.baseURI);
    script.onload = resolve;
    script.onerror = () => {
      window.robocellPlotly = undefined;
      reject(new Error("The chart library did not load. Reload the page."));
    };
    document.head.append(script);
  });
  return window.robocellPlotly;
}

// Figures that arrive while one is being drawn are skipped, except for the last.
function showFigure(element, figure) {
  const signature = JSON.stringify([figure, getComputedStyle(element).color, isNarrow(element)]);
  if (signature === element.signature) return element.drawn;
  element.signature = signature;
  element.style.minHeight = `${figure.layout.height}px`;
  element.drawn = (element.drawn ?? Promise.resolve())
    .then(loadPlotly)
    .then(() => element.isConnected && element.signature === signature && drawFigure(element, figure))
    .catch((error) => {
      element.textContent = error.message;
    });
  element.sizeWatcher ??= new ResizeObserver(() => {
    if (element.layout && element.clientWidth) Plotly.Plots.resize(element);
  });
  element.sizeWatcher.observe(element);
  return element.drawn;
}

function removeFigure(element) {
  element.sizeWatcher?.disconnect();
  element.signature = undefined;
  window.Plotly?.purge(element);
}
