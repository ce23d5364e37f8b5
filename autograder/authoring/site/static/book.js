// Only the page knows the address at which the site is served.
{
  const [line, wheel] = ["so3-install", "so3-wheel"].map((id) => document.getElementById(id));
  if (line?.textContent.endsWith(".whl")) line.textContent = `%pip install ${wheel.href}`;
}

// The theme leaves its title and search outside any landmark, and names a button by half its text.
document.getElementById("pst-primary-sidebar")?.setAttribute("role", "complementary");
for (const button of document.querySelectorAll(".search-button-field")) button.ariaLabel = null;

// Markdown's tables have a heading over every column, even where it is left empty.
for (const heading of document.querySelectorAll("th.head:has(> p:empty)")) {
  heading.replaceWith(document.createElement("td"));
}

// Sphinx's search stops at a count for which its translation has no form.
{
  const plural = Documentation.ngettext;
  Documentation.ngettext = (one, many, n) => plural(one, many, n) || (n === 1 ? one : many);
}

// A result's excerpt would quote the contents that the theme keeps for printing, and raw TeX.
if (typeof Search !== "undefined") {
  const textOf = Search.htmlToText;
  Search.htmlToText = (html, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    for (const each of page.querySelectorAll(".onlyprint, .so3-buttons, .so3-row")) each.remove();
    for (const each of page.querySelectorAll(".math")) {
      each.textContent = each.textContent.match(/^\\\(([^\\{]*)\\\)$/)?.[1] ?? "…";
    }
    return textOf(page.body.outerHTML, anchor);
  };
}

// A wide formula shrinks as far as it stays legible. What still scrolls sideways must be within
// reach of the keyboard.
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const all = (selector) => [...document.querySelectorAll(selector)];
  function fit() {
    const formulas = all(".math:has(mjx-math)");
    for (const each of formulas) each.style.fontSize = "";
    const shares = formulas.map((each) => (each.clientWidth + 1) / each.querySelector("mjx-math").offsetWidth);
    formulas.forEach((each, k) => {
      const isWide = each.classList.toggle("so3-wide", shares[k] < 1);
      if (isWide) each.style.fontSize = `${Math.max(0.97 * shares[k], 0.65)}em`;
    });
    const scrolling = all(".so3-wide, mjx-container[display], pre, .output");
    for (const each of scrolling.filter((each) => each.scrollWidth > each.clientWidth)) each.tabIndex = 0;
  }
  fit();
  addEventListener("resize", fit);
  document.addEventListener("toggle", fit, { capture: true });
});
