// What only measurement can decide. The window is as large as the text of a page.
async function layOut() {
  document.querySelectorAll("article").forEach((article, at) => {
    document.documentElement.style.setProperty(`--title-${at + 1}`, JSON.stringify(article.dataset.title));
  });
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;

  const equations = [...document.querySelectorAll("mjx-container[display] > mjx-math")]
    .map((math) => [math, math.parentElement.clientWidth / math.offsetWidth]);
  for (const [math, fit] of equations) if (fit > 0 && fit < 1) math.style.zoom = fit;

  // Keeping a tall block whole would leave much of the page before it empty.
  const shorter = (blocks, share) =>
    [...document.querySelectorAll(blocks)].filter((block) => block.offsetHeight < share * innerHeight);
  const code = '.cell_input, .output, [class*="highlight-"]:not(.cell *)';
  const whole = [...shorter(".db-exhibit, .db-summary, .admonition", 0.3), ...shorter(`table, ${code}`, 0.22)];
  for (const block of whole) block.classList.add("db-whole");
}
