// The gallery: a card for each demo, in the order of the course.

import { element } from "./dom.js";
import { pageData, unpack } from "./frames.js";
import { Viewer } from "./viewer.js";

document.body.classList.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);

for (const { name, address, lesson, setup, frame, arrays } of await pageData()) {
  const thumbnail = element("div", "thumbnail");
  thumbnail.ariaHidden = true; // The card's text says the same.
  const texts = [element("small", "", lesson), element("b", "", setup.title), element("code", "", name)];
  const card = element("a", "card", thumbnail, ...texts);
  card.href = address;
  card.addEventListener("click", () => card.classList.toggle("opening", !address.endsWith(".html")));
  window.addEventListener("pageshow", () => card.classList.remove("opening"));
  document.getElementById("cards").append(card);
  new Viewer(thumbnail, setup, "thumbnail").show(unpack(frame, arrays));
}
