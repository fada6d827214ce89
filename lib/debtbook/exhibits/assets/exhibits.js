// Sliders of precomputed figures. The listener is on the document, so it also serves notebooks.
document.addEventListener("input", ({ target: slider }) => {
  const explorer = slider.closest(".db-explorer");
  if (!explorer) return;
  // A notebook holds the figure as a still picture, whose frames we can reach only inline.
  const still = explorer.querySelector("img.db-svg");
  if (still) still.outerHTML = new TextDecoder().decode(
    Uint8Array.from(atob(still.src.split(",")[1]), (letter) => letter.charCodeAt(0)));
  const at = Number(slider.value);
  const label = JSON.parse(slider.dataset.labels)[at];
  explorer.querySelector("label strong").textContent = label;
  explorer.querySelector("output").textContent = JSON.parse(slider.dataset.readouts)[at];
  slider.setAttribute("aria-valuetext", label);
  for (const mark of explorer.querySelectorAll("[data-frame]")) {
    mark.style.display = Number(mark.dataset.frame) === at ? "inline" : "none";
  }
});
