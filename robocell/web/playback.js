// Plays a finished search back. The clock runs here, and the server draws each share it is sent.
// The next share is sent only once the last one is on the screen, so a slow lot skips frames.

const PLAYING_MS = 10000;
const PATIENCE_MS = 3000;
const CONTROLS = `
  <button type="button">Play back</button>
  <input type="range" aria-label="Share of the search" min="0" max="100" step="0.5">`;

class Playback {
  constructor(root) {
    root.className = "rc-player rc-playback";
    root.innerHTML = CONTROLS;
    [this.root, this.button, this.scrubber] = [root, ...root.children];
    this.button.onclick = () => (this.timer ? this.pause() : this.play());
    this.scrubber.oninput = () => {
      this.pause();
      this.ask();
    };
  }

  async load({ run, share, obstacle }, send) {
    this.send = send;
    this.button.disabled = this.scrubber.disabled = Boolean(obstacle);
    this.root.title = obstacle ?? "The search again, with the best schedule as it stood.";
    if (run !== this.run) {
      this.pause();
      [this.run, this.scrubber.value, this.sent] = [run, 100 * share, share];
    }
    await new Promise((resolve) => setTimeout(resolve, 30));
    await Promise.all([...document.querySelectorAll(".rc-plot")].map((plot) => plot.drawn));
    this.askedAt = undefined;
    this.ask();
  }

  ask() {
    const share = this.scrubber.value / 100;
    if (share === this.sent || performance.now() - this.askedAt < PATIENCE_MS) return;
    [this.sent, this.askedAt] = [share, performance.now()];
    this.send({ share });
  }

  play() {
    const start = performance.now() - ((this.scrubber.value % 100) / 100) * PLAYING_MS;
    this.button.textContent = "Pause";
    this.timer = setInterval(() => {
      this.scrubber.value = (100 * (performance.now() - start)) / PLAYING_MS;
      if (this.scrubber.value >= 100) this.pause();
      this.ask();
    }, 50);
  }

  pause() {
    this.timer = clearInterval(this.timer);
    this.button.textContent = "Play back";
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  parentElement.playback ??= new Playback(parentElement.appendChild(document.createElement("div")));
  parentElement.playback.load(data, (event) => setTriggerValue("event", event));
  return () => parentElement.playback.pause();
}
