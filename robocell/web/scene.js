// The cell from above, as SVG. A place is a station's number, or a fraction between two.

const BOX = { width: 112, height: 74 };
const RAIL = { pitch: 136, top: 42, y: 172 };
const MOST_ON_ONE_SIDE = 9;
const MOST_PARKING_SHOWN = 6;

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  element.textContent = text;
  return parent.appendChild(set(element, attributes));
}

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

// On a long rail, the stations stand on both sides in turn.
function railGeometry(count) {
  const sides = count > MOST_ON_ONE_SIDE ? 2 : 1;
  const x = (place) => (place / sides + 0.5) * RAIL.pitch;
  const side = (place) => (sides === 1 ? -1 : -Math.cos(place * Math.PI));
  return {
    box: [0, 0, x(count - 1) + RAIL.pitch / 2, sides === 1 ? RAIL.y + 26 : 2 * RAIL.y],
    track: `M${x(0) - 30} ${RAIL.y}H${x(count - 1) + 30}`,
    between: (from, to, share) => from + (to - from) * share,
    station: (place) => [x(place), RAIL.y + side(place) * (RAIL.y - RAIL.top)],
    base: (place) => [x(place), RAIL.y],
    hand: (place, reach, from, to, share) => {
      const swing = side(from) + (side(to) - side(from)) * share;
      return [x(place) + (1 - Math.abs(swing)) * 30, RAIL.y + swing * (44 + reach * 36)];
    },
    label: (place) => [x(place), RAIL.y - 12],
  };
}

function ringGeometry(count, hasParking) {
  const [wide, high] = [130 + count * 18 + Math.max(count - 10, 0) * 14, 92 + count * 9 + Math.max(count - 10, 0) * 12];
  const at = (place, radius) => {
    const angle = Math.PI / 2 + ((place + 0.5) * 2 * Math.PI) / count;
    return [Math.cos(angle) * wide * radius, Math.sin(angle) * high * radius];
  };
  const heights = Array.from({ length: count }, (_, place) => at(place, 1)[1]);
  const top = Math.min(...heights, -high * 0.8) - BOX.height / 2 - 4;
  const bottom = Math.max(...heights, high * 0.8) + BOX.height / 2 + (hasParking ? 34 : 4);
  const shorterWay = (from, to) => ((to - from + count * 1.5) % count) - count / 2;
  return {
    box: [-wide - BOX.width / 2 - 4, top, 2 * wide + BOX.width + 8, bottom - top],
    track: `M${-wide * 0.42} 0a${wide * 0.42} ${high * 0.42} 0 1 0 0 -0.01`,
    between: (from, to, share) => from + shorterWay(from, to) * share,
    station: (place) => at(place, 1),
    base: () => [0, 0],
    hand: (place, reach) => at(place, 0.42 + reach * 0.2),
    label: (place) => at(place, 0.62),
  };
}

function buildScene(parent, cell) {
  const count = cell.stations.length;
  const geometry = cell.ring ? ringGeometry(count, cell.parking > 0) : railGeometry(count);
  const svg = add(parent, "svg", {
    class: `rc-scene ${cell.ring ? "ring" : "rail"} ${count > MOST_ON_ONE_SIDE ? "large" : ""}`,
    viewBox: geometry.box.join(" "),
    role: "img",
    "aria-label": `The cell from above: ${cell.stations.join(", ")}`,
  });
  add(svg, "path", { class: "track", d: geometry.track });
  const stations = cell.stations.map((name, place) => {
    const [x, y] = geometry.station(place);
    const isBuffer = place === 0 || place === count - 1;
    const group = add(svg, "g", {
      class: isBuffer ? "buffer" : "machine",
      transform: `translate(${x - BOX.width / 2} ${y - BOX.height / 2})`,
    });
    const middle = BOX.width / 2;
    return {
      group,
      frame: add(group, "rect", { class: "frame", ...BOX, rx: 8 }),
      name: add(group, "text", { class: "name", x: middle, y: 17 }, name),
      status: add(group, "text", { class: "status", x: middle, y: 38 }),
      detail: add(group, "text", { class: "detail", x: middle, y: 55 }),
      bar: add(group, "rect", { x: 8, y: 61, height: 7, width: 0, rx: 3 }),
    };
  });
  const parking = buildParking(stations[0].group, cell.parking);
  const arm = add(svg, "line", { class: "arm" });
  const base = add(svg, "circle", { class: "base", r: 17 });
  const grippers = Array.from({ length: cell.grippers }, () =>
    add(svg, "circle", { class: "gripper", r: 10 }),
  );
  const scene = { svg, geometry, stations, parking, arm, base, grippers };
  showParking(scene, []);
  return scene;
}

// A row of places below the input.
function buildParking(input, places) {
  const group = add(input, "g", { class: "parking", transform: `translate(0 ${BOX.height + 3})` });
  const shown = Math.min(places, MOST_PARKING_SHOWN);
  const slots = Array.from({ length: shown }, (_, slot) =>
    add(group, "circle", { cx: BOX.width / 2 + (slot - (shown - 1) / 2) * 17, cy: 22, r: 6.5 }),
  );
  return { places, slots, count: add(group, "text", { class: "detail", x: BOX.width / 2, y: 11 }) };
}

// `colours` are those of the parked parts.
function showParking({ parking }, colours) {
  if (parking.places) parking.count.textContent = `${colours.length} of ${parking.places} parked`;
  parking.slots.forEach((slot, index) => (slot.style.fill = colours[index] ?? ""));
}

function labelTravel(scene, labels) {
  labels.forEach((label, place) => {
    const [x, y] = scene.geometry.label(place + 0.5);
    add(scene.svg, "text", { class: "travel", x, y }, label);
  });
}

// `reach` is how far the arm is out, from 0 to 1. `colours` are those of the parts in hand.
function poseRobot(scene, from, to, share, reach, colours) {
  const place = scene.geometry.between(from, to, share);
  const [x1, y1] = scene.geometry.base(place);
  const [x2, y2] = scene.geometry.hand(place, reach, from, to, share);
  set(scene.arm, { x1, y1, x2, y2 });
  set(scene.base, { cx: x1, cy: y1 });
  const length = Math.hypot(x2 - x1, y2 - y1);
  scene.grippers.forEach((gripper, index) => {
    const aside = ((index - (scene.grippers.length - 1) / 2) * 22) / length;
    set(gripper, { cx: x2 + (y1 - y2) * aside, cy: y2 + (x2 - x1) * aside });
    gripper.style.fill = colours[index] ?? "";
  });
}
