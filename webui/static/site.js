// Conveniences only: every page works without this script.
"use strict";

// Follow a solve, and load its result when it ends.
const solve = document.querySelector("[data-progress]");
async function follow() {
  try {
    const answer = await fetch(solve.dataset.progress);
    const progress = answer.ok ? await answer.json() : { is_over: true };
    if (progress.is_over) return location.reload();
    document.getElementById("progress").textContent = progress.words;
    if (progress.share !== null) solve.querySelector("progress").value = progress.share;
  } catch {
    document.getElementById("progress").textContent = "The server does not answer. Trying again.";
  }
  setTimeout(follow, 500);
}
if (solve) follow();

// The whole of a drop zone takes a file, and a log is read as soon as it lands.
for (const zone of document.querySelectorAll(".drop")) {
  const input = zone.querySelector("input");
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    const { files } = event.dataTransfer;
    if (!input.multiple && files.length > 1) return alert("Drop one file at a time.");
    input.files = files;
    if (!input.multiple) input.form.requestSubmit();
  });
}

// What is recorded is what the page shows, so a changed reading must be read again first.
document.querySelector("#reading form")?.addEventListener("change", () => {
  const record = document.getElementById("confirm");
  if (record) Object.assign(record, { disabled: true, textContent: "Read it again first" });
});

for (const input of document.querySelectorAll("input.copy")) {
  input.addEventListener("focus", () => input.select());
}

// A double click must not record an extension twice.
for (const form of document.querySelectorAll("form[method=post]")) {
  form.addEventListener("submit", (event) => {
    // A download leaves the page as it is, ready for its next button.
    if (event.submitter?.hasAttribute("data-download")) return;
    if (form.ariaBusy) event.preventDefault();
    form.ariaBusy = "true";
    setTimeout(() => (form.ariaBusy = null), 5000);
  });
}

// Whoever changes a sortie's tail or hours means that it was flown.
for (const sortie of document.querySelectorAll("div.sortie")) {
  sortie.addEventListener("input", (event) => {
    if (event.target.type !== "checkbox") sortie.querySelector("[type=checkbox]").checked = true;
  });
}
for (const button of document.querySelectorAll("[data-tick-all]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    for (const box of button.form.querySelectorAll("[type=checkbox]")) box.checked = true;
  });
}

// On a phone, a table that is too wide has its rows wrapped, and each cell is given its heading.
function stack(table) {
  const headings = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.trim());
  for (const cell of table.querySelectorAll(":is(tbody, tfoot) :is(th, td)")) {
    if (/^[–·]?$/.test(cell.textContent.trim()) && !cell.children.length) cell.classList.add("blank");
    else if (cell.cellIndex && headings[cell.cellIndex]) cell.dataset.heading = headings[cell.cellIndex];
  }
  table.classList.add("stacked");
}
function stackWideTables() {
  for (const table of document.querySelectorAll(".wide > table:not(.stacked, .roster, .sheet, .answers)")) {
    const isPlain = table.tHead?.rows.length === 1 && !table.tHead.querySelector("[colspan]");
    const isTooWide = table.parentNode.scrollWidth > table.parentNode.clientWidth + 1;
    if (isPlain && isTooWide && matchMedia("(max-width: 46rem)").matches) stack(table);
  }
}
stackWideTables();
addEventListener("resize", stackWideTables);
document.addEventListener("toggle", stackWideTables, true);
