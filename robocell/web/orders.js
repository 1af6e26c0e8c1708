// What a Gantt chart does with orders: labels that fit their runs, and one order's path on a click.
// A bar's customdata is [part, unit, panel], and a label's [part, start, end, share of the
// lane's height, ...ever shorter texts].

const DIMMED = 0.14;
const LOWEST_LABEL = 10;
const FEWEST_LETTERS = 3;
const MOST_LINKS = 120;
// A little more than Plotly allows between the halves of a double click.
const DOUBLE_CLICK_MS = 330;

function textWidth(text) {
  const context = (textWidth.context ??= document.createElement("canvas").getContext("2d"));
  context.font = `11px ${getComputedStyle(document.body).fontFamily}`;
  return context.measureText(text.replace(/&\w+;/g, "&")).width;
}

function cutToFit(text, room, names) {
  const letters = text.match(/&\w+;|./gsu);
  // Long names that start alike are told apart by their ends.
  const start = text.match(/^(.*…)[^…]+$/u)?.[1];
  const keepsEnd = start && names.some((other) => other !== text && other.startsWith(start));
  for (let count = letters.length - 1; count >= FEWEST_LETTERS; count--) {
    const cut = keepsEnd
      ? `…${letters.slice(-count).join("").replace(/^.*…/u, "").trimStart()}`
      : `${letters.slice(0, count).join("").replace(/[ …]+$/, "")}…`;
    if (textWidth(cut) <= room) return cut;
  }
  return "";
}

function fittedLabels(trace, [low, high], pixels, laneHeight, pick) {
  const fitted = { x: [], text: [] };
  const names = [...new Set(trace.customdata.map((label) => label.at(-1)))];
  for (const [part, start, end, share, ...texts] of trace.customdata) {
    const [from, to] = [Math.max(start, low), Math.min(end, high)];
    const room = ((to - from) / (high - low)) * pixels - 1;
    const shown = room > 5 && (share === 1 || share * laneHeight >= LOWEST_LABEL) && (!pick || pick.part === part);
    const text = shown ? (texts.find((each) => textWidth(each) <= room) ?? cutToFit(texts.at(-1), room, names)) : "";
    // Plotly never draws a label again once its text was empty, unless it had no place either.
    fitted.x.push(text ? (from + to) / 2 : null);
    fitted.text.push(text);
  }
  return fitted;
}

// The pick belongs to the page, so that it outlasts redraws and holds in every chart of the lot.
function pickIn(layout) {
  const pick = window.robocellPick;
  return pick && pick.lot === layout.meta?.lot ? pick : undefined;
}

// From the end of each step to the start of the unit's next.
function linksOf(data, part) {
  const stays = data
    .filter((trace) => trace.meta === "work")
    .flatMap((trace) =>
      trace.customdata.map(([owner, unit, panel], n) => (
        { owner, unit, panel, row: trace.y[n], start: trace.base[n], end: trace.base[n] + trace.x[n] }
      )),
    )
    .filter((stay) => stay.owner === part)
    .sort((a, b) => a.panel - b.panel || a.unit - b.unit || a.start - b.start);
  return stays
    .slice(1)
    .map((to, n) => ({ from: stays[n], to }))
    .filter(({ from, to }) => from.unit === to.unit && from.panel === to.panel);
}

function pathTrace(links, color, width) {
  return {
    type: "scatter", mode: width > 1 ? "lines+markers" : "lines", meta: "path", hoverinfo: "skip",
    showlegend: false, line: { color, width }, marker: { color, size: 5 },
    x: links.flatMap(({ from, to }) => [from.end, to.start, null]),
    y: links.flatMap(({ from, to }) => [from.row, to.row, null]),
  };
}

function highlight(data, layout, pick) {
  for (const trace of data.filter((each) => each.type === "bar")) {
    const full = trace.marker.opacity ?? 1;
    if (trace.customdata) {
      trace.marker.opacity = trace.customdata.map(([part]) => (part === pick.part ? full : full * DIMMED));
    } else if (trace.meta && trace.meta.part !== pick.part) {
      trace.opacity = 2 * DIMMED;
    }
  }
  const [links, ink] = [linksOf(data, pick.part), layout.template.layout.font.color];
  if (links.length <= MOST_LINKS) data.push({ ...pathTrace(links, ink, 1), opacity: 0.45 });
  data.push(pathTrace(links.filter((link) => link.to.unit === pick.unit), ink, 2.2));
  layout.annotations = layout.annotations.filter(({ name }) => name !== "hint");
  layout.annotations.push({
    text: `<b>${pick.name}</b> · click it again to show all`, font: { size: 12 }, showarrow: false,
    xref: "paper", x: 1, xanchor: "right", yref: "paper", y: 1, yanchor: "top", borderpad: 0,
  });
}

function pickOnClick(element) {
  let waiting;
  const choose = (part, unit) => {
    const { lot, orders } = element.layout.meta;
    const isPicked = pickIn(element.layout)?.part === part;
    window.robocellPick = isPicked ? undefined : { lot, part, unit, name: orders[part] ?? "" };
    for (const chart of document.querySelectorAll(".js-plotly-plot")) {
      if (chart.layout?.meta?.lot === lot) drawFigure(chart, chart.source);
    }
  };
  element.on("plotly_click", ({ points: [point], event }) => {
    clearTimeout(waiting);
    // Both halves of a double click, which zooms out, arrive as clicks.
    if (point.customdata && !(event.detail > 1)) waiting = setTimeout(choose, DOUBLE_CLICK_MS, ...point.customdata);
  });
  element.on("plotly_doubleclick", () => clearTimeout(waiting));
  element.on("plotly_legendclick", ({ data, curveNumber }) => {
    const part = data[curveNumber].meta?.part;
    if (part !== undefined) choose(part, 1);
    return false;
  });
}
