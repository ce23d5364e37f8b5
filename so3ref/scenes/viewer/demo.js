// An exported demo: a player that fills the screen, with keys for the lecturer.

import { pageData } from "./frames.js";
import { hallKeys } from "./hall.js";
import { Player } from "./player.js";

const part = (id) => document.getElementById(id);
const player = new Player(await pageData(), part, "demo");

function switchTheme() {
  document.body.classList.toggle("dark");
}

function switchFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen();
}

// A presenter's remote control sends Page Up and Page Down.
const SHORTCUTS = {
  " ": () => player.play(!player.timer),
  PageDown: () => player.skip(1),
  PageUp: () => player.skip(-1),
  d: switchTheme,
  f: switchFullScreen,
  ...hallKeys(),
};

/** The view's keys work without a click on the picture. A slider keeps its own. */
function passToView(event) {
  const view = document.querySelector("canvas[tabindex]");
  if (!view || !event.target.matches("body, button")) return;
  const copy = new KeyboardEvent("keydown", { key: event.key, cancelable: true });
  if (!view.dispatchEvent(copy)) event.preventDefault();
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  if (!(key in SHORTCUTS)) return passToView(event);
  if (event.key === " " && event.target.matches("button")) return;
  event.preventDefault();
  SHORTCUTS[key]();
});
// After a click the space bar should play, and not press the same button again.
document.addEventListener("click", (event) => event.detail && event.target.closest("button")?.blur());

part("theme").addEventListener("click", switchTheme);
part("full").addEventListener("click", switchFullScreen);
part("full").hidden = !document.fullscreenEnabled;
if (matchMedia("(prefers-color-scheme: dark)").matches) switchTheme();
