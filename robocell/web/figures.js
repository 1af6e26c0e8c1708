// Draws a Plotly figure in the page's theme, with time axes that read as seconds or h:mm:ss.
// Of `layout.meta`, it takes `time_axes`, `lot` (see orders.js), `narrow`: changes to the axes where
// there is little room across, and `clock`: the time at 0, which makes the x axis a wall clock.

const LIGHT_INK = "31,41,55";
const DARK_INK = "229,233,240";
const NARROW = 620;
const HOUR = 3600;
const TICK_STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5];
const SECOND_STEPS = [...TICK_STEPS, 10, 20, 50, 100, 200, 500, 1000, 2000];
const CLOCK_STEPS = [
  ...TICK_STEPS, 10, 15, 30, 60, 120, 300, 600, 900, 1800,
  ...[1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7].flatMap((hours) => [1, 2, 5].map((n) => n * hours * HOUR)),
];
const DAY = 24 * HOUR;
const WALL_STEPS = [
  ...CLOCK_STEPS.filter((step) => step <= 2 * HOUR),
  ...[3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 7, 14, 28, 91, 364, 1820].map((days) => days * DAY),
];
// The first Monday of 1970, so that ticks a week apart fall on Mondays.
const A_MONDAY = 4 * DAY;
const PLOT_CONFIG = {
  responsive: true,
  displaylogo: false,
  showTips: false,
  showSendToCloud: false,
  typesetMath: false,
  doubleClick: "reset",
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
  toImageButtonOptions: { filename: "robocell", scale: 2 },
};

function formatTime(seconds, asClock) {
  const ms = Math.round(seconds * 1000);
  if (!asClock) return `${ms / 1000} s`;
  const whole = Math.floor(ms / 1000);
  const two = (number) => String(number).padStart(2, "0");
  const decimals = String((ms % 1000) / 1000).slice(1);
  return `${Math.floor(whole / HOUR)}:${two(Math.floor(whole / 60) % 60)}:${two(whole % 60)}${decimals} h`;
}

// The plant's clock never jumps here, so it is counted as UTC, whatever the browser's time zone.
function wallClock(clock, seconds) {
  const date = new Date(Math.round((clock + seconds) * 1000));
  const [weekday, day, month] = date.toUTCString().replace(",", "").split(" ");
  return { day: `${weekday} ${Number(day)} ${month}`, time: date.toISOString().slice(-13, -1) };
}

function isDark(element) {
  const [red, green, blue] = getComputedStyle(element).color.match(/[\d.]+/g).map(Number);
  return red + green + blue > 384;
}

function withDarkInk(figure) {
  const swap = (key, value) =>
    /color$/.test(key) && typeof value === "string" ? value.replace(LIGHT_INK, DARK_INK) : value;
  return JSON.parse(JSON.stringify(figure), swap);
}

// `zero` is a value that has a tick at any step.
function ticksAmong(steps, [low, high], pixels, pixelsPerTick, zero = 0) {
  const wanted = ((high - low) * pixelsPerTick) / Math.max(pixels, pixelsPerTick);
  const step = steps.find((candidate) => candidate >= wanted) ?? wanted;
  // A screen's width to each side keeps the ticks there while the user pans.
  const first = Math.ceil((Math.max(2 * low - high, 0) - zero) / step);
  const count = Math.max(Math.ceil((2 * high - low - zero) / step) - first, 0);
  return { step, tickvals: Array.from({ length: count }, (_, index) => zero + (first + index) * step) };
}

// The day is named at the first tick in view, and wherever it changes.
function wallTicks(range, pixels, clock) {
  const room = range[1] - range[0] > 60 ? 70 : 100;
  const { step, tickvals } = ticksAmong(WALL_STEPS, range, pixels, room, A_MONDAY - clock);
  const ticktext = tickvals.map((value) => {
    const { day, time } = wallClock(clock, value);
    const isNewDay = value - step < range[0] || wallClock(clock, value - step).day !== day;
    const digits = step >= 60 ? 5 : step >= 1 ? 8 : 12;
    return step >= DAY ? day.replace(" ", "<br>") : `${time.slice(0, digits)}<br>${isNewDay ? day : " "}`;
  });
  return { tickvals, ticktext };
}

function ticksFor(element, name, range, { clock }) {
  const across = name.startsWith("x");
  const pixels = across ? element.clientWidth : element.clientHeight;
  if (across && clock !== undefined) return wallTicks(range, pixels, clock);
  const asClock = range[1] >= HOUR;
  const { step, tickvals } = ticksAmong(asClock ? CLOCK_STEPS : SECOND_STEPS, range, pixels, across ? 100 : 55);
  const say = (value) => (step >= HOUR ? `${value / HOUR} h` : formatTime(value, asClock));
  return { tickvals, ticktext: tickvals.map(say) };
}

function labelsFor(element, trace, range, layout) {
  // Plotly has no public way to the plot's own width.
  const pixels = element._fullLayout?.xaxis?._length ?? element.clientWidth - 70;
  const [bottom, top] = layout.yaxis.range;
  const laneHeight = (element._fullLayout?.yaxis?._length ?? layout.height - 110) / (bottom - top);
  return fittedLabels(trace, range, pixels, laneHeight, pickIn(layout));
}

// Ticks and labels depend on the zoom and on the size.
async function refit(element) {
  const { data, layout } = element;
  if (!layout) return;
  element.onRange?.(layout.xaxis.range);
  const update = {};
  for (const name of layout.meta?.time_axes ?? []) {
    const { tickvals, ticktext } = ticksFor(element, name, layout[name].range, layout.meta);
    if (String(ticktext) !== String(layout[name].ticktext ?? "")) {
      update[`${name}.tickvals`] = tickvals;
      update[`${name}.ticktext`] = ticktext;
    }
  }
  const index = data.findIndex((trace) => trace.meta === "labels");
  const labels = index >= 0 && labelsFor(element, data[index], layout.xaxis.range, layout);
  if (labels && String([labels.x, labels.text]) !== String([data[index].x, data[index].text])) {
    await Plotly.update(element, { x: [labels.x], text: [labels.text] }, update, [index]);
  } else if (Object.keys(update).length) {
    await Plotly.relayout(element, update);
  }
}

// Plotly gives every key the width of the longest, unless each is a group of its own.
function packLegends(data, layout) {
  [...data, ...(layout.shapes ?? [])].forEach((entry, index) => (entry.legendgroup ??= `key ${index}`));
  for (const name of ["legend", "legend2"].filter((each) => layout[each])) {
    Object.assign(layout[name], { traceorder: "grouped", tracegroupgap: 0, xref: "container" });
  }
}

const isNarrow = (element) => element.clientWidth < NARROW;

async function drawFigure(element, source) {
  element.source = source;
  const { data, layout } = isDark(element) ? withDarkInk(source) : structuredClone(source);
  if (isNarrow(element)) {
    for (const [name, changes] of Object.entries(layout.meta?.narrow ?? {})) {
      layout[name] = { ...layout[name], ...changes };
    }
  }
  packLegends(data, layout);
  const pick = pickIn(layout);
  if (pick) highlight(data, layout, pick);
  // Plotly keeps a figure's first ranges for its reset, so new ranges need a new plot.
  const home = JSON.stringify([layout.uirevision, layout.xaxis?.range, layout.yaxis?.range]);
  const isNew = home !== element.home || !element.layout;
  element.home = home;
  layout.font = { ...layout.font, family: getComputedStyle(element).fontFamily };
  element.style.height = `${layout.height}px`;
  // Starting from the likely ticks and labels saves a second drawing, and a flicker between the two.
  const rangeOf = (name) => (isNew && layout[name]?.range) || element.layout?.[name]?.range;
  for (const name of layout.meta?.time_axes ?? []) {
    if (rangeOf(name)) layout[name] = { ...layout[name], ...ticksFor(element, name, rangeOf(name), layout.meta) };
  }
  const labels = data.find((trace) => trace.meta === "labels");
  if (labels) Object.assign(labels, labelsFor(element, labels, rangeOf("xaxis"), layout));
  await (isNew ? Plotly.newPlot : Plotly.react)(element, data, layout, PLOT_CONFIG);
  if (isNew) {
    element.on("plotly_relayout", () => refit(element));
    element.on("plotly_click", ({ points: [point] }) => element.onPoint?.([point.x, point.y]));
    if (layout.meta?.lot) pickOnClick(element);
  }
  await refit(element);
}
