"use strict";

// A click on a heading sorts by its column, and a second one reverses. Absent figures stay last.
function sortBy(heading) {
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  const body = heading.closest("table").tBodies[0];
  const compare = (rowA, rowB) => {
    const a = rowA.cells[heading.cellIndex], b = rowB.cells[heading.cellIndex];
    if (!heading.classList.contains("number"))
      return direction * a.textContent.localeCompare(b.textContent, "en", { numeric: true });
    const absent = ("value" in b.dataset) - ("value" in a.dataset);
    return absent || direction * (a.dataset.value - b.dataset.value) || 0;
  };
  body.append(...[...body.rows].sort(compare));
}

// A row stays if every word is in its kernel's name or its ranking's title.
function filterRankings(text) {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  let total = 0;
  for (const section of document.querySelectorAll("section.ranking")) {
    const title = section.querySelector("h2").textContent;
    let shown = 0;
    for (const row of section.querySelectorAll("tbody tr")) {
      const name = `${title} ${row.cells[0].textContent}`.toLowerCase();
      row.hidden = !words.every((word) => name.includes(word));
      if (!row.hidden) ++shown;
    }
    section.hidden = shown === 0;
    section.classList.toggle("filtered", words.length > 0);
    if (words.length > 0) section.querySelector("details").open = true;
    total += shown;
  }
  document.getElementById("matches").textContent = words.length > 0 ? `${total} shown` : "";
}

for (const heading of document.querySelectorAll("th"))
  heading.addEventListener("click", () => sortBy(heading));
document.getElementById("filter")?.addEventListener("input", (e) => filterRankings(e.target.value));
