// Only the page knows the address at which the site is served.
{
  const [line, wheel] = ["so3-install", "so3-wheel"].map((id) => document.getElementById(id));
  if (line?.textContent.endsWith(".whl")) line.textContent = `%pip install ${wheel.href}`;
}

// The theme leaves its title and search outside any landmark, and names a button by half its text.
document.getElementById("pst-primary-sidebar")?.setAttribute("role", "complementary");
for (const button of document.querySelectorAll(".search-button-field")) button.ariaLabel = null;

// Sphinx's search stops at a count for which its translation has no form.
{
  const plural = Documentation.ngettext;
  Documentation.ngettext = (one, many, n) => plural(one, many, n) || (n === 1 ? one : many);
}

// A wide formula shrinks as far as it stays legible. What still scrolls sideways must be within
// reach of the keyboard.
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const wide = "div.math, mjx-container[display], pre, .output";
  function fit() {
    const formulas = [...document.querySelectorAll("div.math:has(mjx-math)")];
    for (const each of formulas) each.style.fontSize = "";
    const shares = formulas.map((each) => each.clientWidth / each.querySelector("mjx-math").offsetWidth);
    formulas.forEach((each, k) => {
      if (shares[k] < 1) each.style.fontSize = `${Math.max(0.98 * shares[k], 0.65)}em`;
    });
    for (const each of document.querySelectorAll(wide)) {
      if (each.scrollWidth > each.clientWidth) each.tabIndex = 0;
    }
  }
  fit();
  addEventListener("resize", fit);
  document.addEventListener("toggle", fit, { capture: true });
});
