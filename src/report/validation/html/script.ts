/** Runs in the page. It only reorders and hides rows, and never turns text into markup. */
export const SCRIPT = `
const PAGE = 300;
const body = document.getElementById("rows");
const form = document.getElementById("filters");
const more = document.getElementById("more");
const files = Array.from(body.rows, (row) => ({ row, ...row.dataset, path: row.querySelector(".path").textContent }));
let limit = PAGE;

function matcher() {
  const { text, ...fields } = Object.fromEntries(new FormData(form));
  const words = text.toLowerCase().split(" ").filter(Boolean);
  const wanted = Object.entries(fields).filter(([, value]) => value);
  return (file) =>
    wanted.every(([field, value]) => file[field].split(" ").includes(value)) &&
    words.every((word) => (file.text ??= file.row.cells[1].textContent.toLowerCase()).includes(word));
}

function update() {
  const matches = matcher();
  let count = 0;
  for (const file of files) {
    const isMatch = matches(file);
    file.row.hidden = !isMatch;
    file.row.classList.toggle("on-page", isMatch && ++count <= limit);
  }
  more.hidden = count <= limit;
  const group = form.elements.pictures.value ? " hold the chosen picture" : "";
  const total = files.length.toLocaleString("en") + (files.length === 1 ? " file" : " files");
  document.getElementById("shown").value = (count < files.length ? count.toLocaleString("en") + " of " : "") + total + group;
}

function sortBy(header) {
  const key = header.dataset.sort;
  const direction = header.ariaSort === "ascending" ? -1 : 1;
  const collator = new Intl.Collator("en", { numeric: true });
  const compare = key === "path" || key === "format" ? collator.compare : (a, b) => a - b;
  files.sort((a, b) => direction * compare(a[key], b[key]));
  for (const other of header.parentNode.cells) other.ariaSort = null;
  header.ariaSort = direction > 0 ? "ascending" : "descending";
  body.replaceChildren();
  for (const file of files) body.append(file.row);
  update();
}

document.addEventListener("click", ({ target }) => {
  const header = target.closest("[data-sort]");
  if (header) sortBy(header);
  const link = target.closest("[data-filter]");
  if (!link) return;
  form.reset();
  form.elements[link.dataset.filter].value = link.dataset.value;
  update();
});
more.addEventListener("click", () => {
  limit *= 2;
  update();
});
form.addEventListener("input", update);
form.addEventListener("reset", () => setTimeout(update));
form.addEventListener("submit", (event) => event.preventDefault());

const figures = new Map(Array.from(body.querySelectorAll("figure"), (figure) => [figure.dataset.picture, figure]));
for (const group of document.querySelectorAll("[data-group]")) {
  const figure = figures.get(group.dataset.group);
  if (figure) group.prepend(figure.cloneNode(true));
}
update();
`;
