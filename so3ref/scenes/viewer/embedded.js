// Scenes within a page of text. Each gets its frames when the reader comes near it.

import { element } from "./dom.js";
import { inflate } from "./frames.js";
import { Player } from "./player.js";

const players = new Map();

// A reel comes as a script, since a page that is opened from a disk may not fetch.
function reelAt(src) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(element("script"), { src, onerror: reject });
    script.onload = () => resolve(inflate(script.dataset.reel).finally(() => script.remove()));
    document.head.append(script);
  });
}

async function start(scene) {
  const part = (name) => scene.querySelector(`[data-part="${name}"]`);
  try {
    const reel = await reelAt(scene.dataset.src);
    part("picture").replaceChildren();
    players.set(scene, new Player(reel, part, "notebook"));
    part("presets").hidden = reel.presets.length < 2;
  } catch (error) {
    players.delete(scene);
    part("picture").textContent = "This scene could not be loaded. Scroll away and back to try again.";
    console.error(error);
  }
}

const nearby = new IntersectionObserver(
  (changes) => {
    for (const { target, isIntersecting } of changes) {
      if (!isIntersecting) players.get(target)?.play(false);
      else if (!players.has(target)) {
        players.set(target, null);
        start(target);
      }
    }
  },
  { rootMargin: "400px" },
);
for (const scene of document.querySelectorAll(".so3-scene")) nearby.observe(scene);
