// A link to an exhibit's code opens the fold that holds it.
function openLinkedCode() {
  const anchor = document.getElementById(location.hash.slice(1));
  if (!anchor?.classList.contains("db-code-anchor")) return;
  document.querySelector(`#${CSS.escape(anchor.id)} ~ .cell`)?.querySelector("details")?.setAttribute("open", "");
}
addEventListener("DOMContentLoaded", openLinkedCode);
addEventListener("hashchange", openLinkedCode);

// From a folder, browsers show a linked file instead of saving it. Its script calls saveFile.
function saveFile(name, address) {
  Object.assign(document.createElement("a"), { download: name, href: address }).click();
}
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[download]");
  if (link?.protocol !== "file:") return;
  event.preventDefault();
  document.head.append(Object.assign(document.createElement("script"), { src: `${link.href}.js` }));
});

// The scorecard's filter.
document.addEventListener("change", ({ target: choice }) => {
  const filter = choice.closest(".db-filter");
  if (!filter) return;
  const rows = [...document.querySelectorAll("tr[data-verdicts]")];
  for (const row of rows) {
    row.hidden = Boolean(choice.value) && !row.dataset.verdicts.split(" ").includes(choice.value);
  }
  const shown = rows.filter((row) => !row.hidden).length;
  filter.querySelector("output").textContent = choice.value
    ? `${shown} of ${rows.length} exhibits have this verdict somewhere.`
    : "";
});
