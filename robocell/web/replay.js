// Plays schedules side by side on one clock. All times are in milliseconds.

const SPEEDS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000];
// The first speed plays a lot in about two minutes, unless that is too fast to follow.
const SECONDS_TO_PLAY = 120;
const MOST_STEPS_A_SECOND = 1.5;
const PLAYER = `
  <div class="rc-player">
    <button type="button">Play</button>
    <select aria-label="Speed">${SPEEDS.map((n) => `<option value="${n}">${n}×</option>`).join("")}</select>
    <input type="range" aria-label="Time" step="any">
    <output></output>
  </div>
  <div class="rc-race"></div>
  <div class="rc-track"><div class="rc-plot"></div><div class="rc-cursor"></div></div>`;

const shareOf = (time, start, end) =>
  end > start ? Math.min(Math.max((time - start) / (end - start), 0), 1) : 1;

function showRobot(scene, racer, parts, time) {
  const step = racer.steps.findLast((each) => each.departure <= time) ?? racer.steps[0];
  const handling = time >= step.start && time < step.end;
  const reach = handling ? 1 - Math.abs(2 * shareOf(time, step.start, step.end) - 1) : 0;
  const held = racer.carries.filter((carry) => carry.start <= time && time < carry.end);
  const travelled = shareOf(time, step.departure, step.arrival);
  const colours = held.map((carry) => parts[carry.part].colour);
  poseRobot(scene, step.origin, step.station, travelled, Math.min(2 * reach, 1), colours);
  if (time >= racer.makespan) return `finished at ${racer.finish}`;
  const isParking = step.station === 0 && !step.is_raw && step.handover <= racer.makespan;
  const place = isParking ? "parking" : scene.stations[step.station].name.textContent;
  const load = held.map((carry) => parts[carry.part].name).join(" and ");
  if (time < step.arrival) return load ? `carrying ${load} to ${place}` : `travelling to ${place}`;
  return `${!handling ? "waiting" : step.is_place ? "placing" : "picking"} at ${place}`;
}

function showBuffers(scene, racer, time) {
  const passed = (isCounted) => racer.steps.filter((step) => isCounted(step) && step.handover <= time).length;
  const last = scene.stations.length - 1;
  const counts = [
    [0, racer.at_input - passed((step) => step.is_raw), "to start"],
    [last, racer.at_output + passed((step) => step.station === last), "done"],
  ];
  for (const [index, count, word] of counts) {
    showStation(scene.stations[index], count.toLocaleString("en"), word, count / racer.units, "#76808f");
  }
}

function showMachine(station, visits, parts, time, isDown) {
  const visit = visits.find((each) => each.loaded <= time && time < each.unloaded);
  const next = visits.find((each) => each.changeover_start <= time && time < each.changeover_end);
  if (visit) {
    const share = shareOf(time, visit.start, visit.end);
    const state = time < visit.start ? "loading" : share < 1 ? `${Math.floor(share * 100)} %` : "finished";
    const { name, steps, colour } = parts[visit.part];
    showStation(station, name, [steps[visit.step], state].filter(Boolean).join(" · "), share, colour);
  } else if (next) {
    const share = shareOf(time, next.changeover_start, next.changeover_end);
    showStation(station, "changeover", `for ${parts[next.part].name}`, share, "#76808f");
  } else {
    showStation(station, isDown ? "down" : "", "empty", 0, "");
  }
  station.frame.style.stroke = visit ? parts[visit.part].colour : "";
  station.frame.style.strokeWidth = visit ? 3 : "";
}

function showStation(station, status, detail, share, colour) {
  station.status.textContent = status;
  station.status.style.fontSize = status.length > 11 ? "12.5px" : "";
  station.detail.textContent = detail;
  set(station.bar, { width: (BOX.width - 16) * share, fill: colour });
}

class Player {
  constructor(root) {
    root.innerHTML = PLAYER;
    const find = (selector) => root.querySelector(selector);
    [this.button, this.speed, this.scrubber] = [find("button"), find("select"), find("input")];
    [this.clock, this.race] = [find("output"), find(".rc-race")];
    [this.chart, this.cursor] = [find(".rc-plot"), find(".rc-cursor")];
    this.button.onclick = () => (this.frame ? this.pause() : this.play());
    this.scrubber.oninput = () => this.seek(Number(this.scrubber.value));
  }

  async load(data) {
    const signature = JSON.stringify([data.start, data.end, data.cell, data.parts, data.racers, data.downtime]);
    if (signature !== this.signature) {
      this.signature = signature;
      this.setUp(data);
    }
    this.data = data;
    await showFigure(this.chart, data.figure);
    this.chart.removeAllListeners?.("plotly_afterplot");
    this.chart.on?.("plotly_afterplot", () => this.moveCursor());
    this.moveCursor();
  }

  setUp(data) {
    this.data = data;
    this.pause();
    set(this.scrubber, { min: data.start, max: data.end });
    const steps = Math.max(...data.racers.map((racer) => racer.steps.length));
    const wanted = (data.end - data.start) / 1000 / Math.max(SECONDS_TO_PLAY, steps / MOST_STEPS_A_SECOND);
    this.speed.value = SPEEDS.find((speed) => speed >= wanted) ?? SPEEDS.at(-1);
    this.race.replaceChildren();
    this.race.classList.toggle("wide", data.cell.stations.length > (data.cell.ring ? MOST_ON_ONE_SIDE : 6));
    this.views = data.racers.map((racer) => {
      const figure = this.race.appendChild(document.createElement("figure"));
      figure.innerHTML = "<figcaption><b></b> · <span></span></figcaption>";
      figure.querySelector("b").textContent = racer.title;
      return { racer, state: figure.querySelector("span"), scene: buildScene(figure, data.cell) };
    });
    this.seek(data.start);
  }

  play() {
    if (this.time >= this.data.end) this.seek(this.data.start);
    this.button.textContent = "Pause";
    let previous;
    const advance = (now) => {
      // A hidden tab gets no frames, and must not leap ahead when it is shown again.
      this.seek(this.time + Math.min(now - (previous ?? now), 250) * this.speed.value);
      previous = now;
      if (this.time < this.data.end) this.frame = requestAnimationFrame(advance);
      else this.pause();
    };
    this.frame = requestAnimationFrame(advance);
  }

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = undefined;
    this.button.textContent = "Play";
  }

  seek(wanted) {
    const { end, parts } = this.data;
    const time = (this.time = Math.min(wanted, end));
    this.scrubber.value = time;
    const seconds = time < end ? Math.floor(time / 1000) : time / 1000;
    const { clock } = this.data.figure.layout.meta;
    const wall = clock !== undefined && wallClock(clock, seconds);
    this.clock.textContent = wall ? `${wall.day} ${wall.time.slice(0, 8)}` : formatTime(seconds, end >= 3.6e6);
    for (const { racer, state, scene } of this.views) {
      state.textContent = showRobot(scene, racer, parts, time);
      showBuffers(scene, racer, time);
      const parked = racer.parked.filter((stay) => stay.start <= time && time < stay.end);
      showParking(scene, parked.map((stay) => parts[stay.part].colour));
      racer.machines.forEach((visits, index) => {
        const isDown = this.data.downtime[index].some(([from, to]) => from <= time && time < to);
        showMachine(scene.stations[index + 1], visits, parts, time, isDown);
      });
    }
    this.moveCursor();
  }

  moveCursor() {
    // Plotly has no public way from a value to a pixel.
    const { xaxis, yaxis } = this.chart._fullLayout ?? {};
    const x = xaxis?.l2p(this.time / 1000);
    this.cursor.hidden = !(x >= 0 && x <= xaxis._length);
    if (this.cursor.hidden) return;
    this.cursor.style.height = `${yaxis._length}px`;
    this.cursor.style.transform = `translate(${xaxis._offset + x}px, ${yaxis._offset}px)`;
  }
}

export default function ({ data, parentElement }) {
  parentElement.player ??= new Player(parentElement.appendChild(document.createElement("div")));
  const { player } = parentElement;
  player.load(data);
  return () => {
    player.pause();
    removeFigure(player.chart);
  };
}
