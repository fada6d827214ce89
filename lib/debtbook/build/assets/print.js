// Paper is white, whatever the theme of the screen, and it does not scroll.
(() => {
  // The text of an A4 page, and how far a table may shrink before it is split instead.
  const WIDTH_IN_REM = 52.4, SMALLEST = 0.88;

  // The share of its narrowest width for which the page has room.
  function fit(table) {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const style = table.style.cssText;
    table.style.cssText = "width: min-content; min-width: 0";
    const width = table.offsetWidth;
    table.style.cssText = style;
    return (WIDTH_IN_REM * rem) / width;
  }

  // A copy with the rows' headings and some of the columns, less the rows that this leaves empty.
  function columns(table, first, last) {
    const copy = table.cloneNode(true);
    for (const row of [...copy.rows]) {
      let at = 0;
      for (const cell of [...row.cells]) {
        const from = at, to = (at += cell.colSpan) - 1;
        const kept = Math.max(0, Math.min(to, last) - Math.max(from, first) + 1) + (from === 0);
        if (kept) cell.colSpan = kept; else cell.remove();
      }
      const [, ...values] = row.cells;
      if (values.length && values.every((cell) => !cell.textContent.trim() && !cell.children.length)) row.remove();
    }
    return copy;
  }

  function fitted(table) {
    const count = [...table.rows[0].cells].reduce((sum, cell) => sum + cell.colSpan, -1);
    const canSplit = count > 1 && !table.querySelector("[rowspan]");
    const parts = canSplit && fit(table) < SMALLEST ? Math.ceil(1 / fit(table)) : 1;
    const size = Math.ceil(count / parts), copies = [];
    for (let first = 1; first === 1 || first <= count; first += size) {
      copies.push(parts > 1 ? columns(table, first, first + size - 1) : table.cloneNode(true));
    }
    return copies;
  }

  addEventListener("beforeprint", () => {
    const settings = document.documentElement.dataset, { theme } = settings;
    settings.theme = "light";
    const folds = [...document.querySelectorAll(
      "article :is(.db-fold, details:not(.hide, .db-exhibit *)):not([open])")];
    for (const fold of folds) fold.open = true;
    // Only a table with many columns can be too wide, and measuring is slow.
    const wide = [...document.querySelectorAll("article table:has(tr > :nth-child(5))")]
      .filter((table) => fit(table) < 1).map((table) => [table, fitted(table)]);
    for (const [table, copies] of wide) {
      table.replaceWith(...copies);
      for (const copy of copies) copy.style.zoom = Math.min(1, fit(copy));
    }

    addEventListener("afterprint", () => {
      settings.theme = theme;
      for (const fold of folds) fold.open = false;
      for (const [table, copies] of wide) {
        copies[0].before(table);
        for (const copy of copies) copy.remove();
      }
    }, { once: true });
  });
})();
