/* Moves each panel's tracers by the timetable that Python worked out, and adds a pause button.
   The file is put on one line, so it needs semicolons and comments of this kind. */
document.querySelectorAll(".lb-moving [data-tracers]:not([data-state])").forEach((group) => {
  const { slowed, trail, tracks } = JSON.parse(group.dataset.tracers);
  const [marks, panel] = [group.querySelector("path"), group.closest(".lb-panel")];
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  const bar = document.createElement("div");
  const button = document.createElement("button");
  let [clock, last, frame, inView] = [0, null, 0, false];

  const place = ({ x, y, t }, time) => {
    let [low, high] = [0, t.length - 1];
    if (time < 0) time = x[low] === x[high] && y[low] === y[high] ? time + t[high] : 0;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (t[middle] > time) high = middle;
      else low = middle;
    }
    const share = (time - t[low]) / (t[high] - t[low] || 1);
    return [x, y].map((z) => (z[low] + share * (z[high] - z[low])).toFixed(2)).join(" ");
  };
  const advance = (now) => {
    clock += (now - (last ?? now)) / 1000;
    last = now;
    let path = "";
    for (const track of tracks) {
      const whole = track.t.at(-1);
      for (let n = 0; n < track.count; n++) {
        const time = (clock + track.start + (n * whole) / track.count) % whole;
        path += `M${[trail, trail / 2, 0].map((ago) => place(track, time - ago)).join(" ")}`;
      }
    }
    marks.setAttribute("d", path);
    frame = group.isConnected && requestAnimationFrame(advance);
  };
  const play = (playing) => {
    group.dataset.state = playing ? "playing" : "paused";
    button.textContent = playing ? "Pause" : "Play";
    button.setAttribute("aria-label", `${button.textContent} the tracers`);
    cancelAnimationFrame(frame);
    last = null;
    if (playing && inView) frame = requestAnimationFrame(advance);
  };

  const times = (slowed < 1 ? 1 / slowed : slowed).toLocaleString("en");
  bar.className = "lb-player";
  bar.append(button, `Tracers are ${slowed < 1 ? "sped up" : "slowed"} ${times} times.`);
  /* The panels are one image to a screen reader, which would not find a button among them. */
  panel.closest(".lb-figure").querySelector(".lb-readouts").before(bar);
  button.addEventListener("click", () => play(group.dataset.state === "paused"));
  calm.addEventListener("change", () => play(!calm.matches));
  new IntersectionObserver((entries) => {
    inView = entries.at(-1).isIntersecting;
    play(group.dataset.state === "playing");
  }).observe(panel);
  play(!calm.matches);
});
