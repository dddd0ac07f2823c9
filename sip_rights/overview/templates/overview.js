// The table of all packages. Only one page of rows is drawn, and every value is set as text.
"use strict";
(() => {
  const [PACKAGE, TITLE, OUTCOME, STATUS, RELEASE, WORKFLOW, FREE, HREF] = [0, 1, 2, 3, 4, 5, 6, 7];
  const PAGE = 100;
  const byId = (id) => document.getElementById(id);
  const rows = JSON.parse(byId("rows").textContent).flat();
  const labels = JSON.parse(byId("labels").textContent);
  const lang = document.documentElement.lang;
  const headers = [...byId("packages").tHead.rows[0].cells];
  const body = byId("packages").tBodies[0];
  const groups = { [OUTCOME]: "outcome-", [STATUS]: "status-", [RELEASE]: "release-" };
  const shown = (row, column) => (column in groups && labels[groups[column] + row[column]]) || row[column];
  const folded = (text) => text.normalize("NFC").toLowerCase();
  let matching = rows;

  function drawRow(row) {
    const line = body.insertRow();
    headers.forEach((header, column) => {
      const cell = line.insertCell();
      if (column === PACKAGE) {
        cell.append(Object.assign(document.createElement("a"), { href: row[HREF], textContent: row[PACKAGE] }));
      } else if (column === OUTCOME) {
        const sign = Object.assign(document.createElement("span"), { className: `sign ${row[OUTCOME]}`, ariaHidden: "true" });
        sign.textContent = labels[row[OUTCOME]];
        cell.append(sign, ` ${shown(row, column)}`);
      } else {
        cell.textContent = shown(row, column);
        if (column !== TITLE) cell.dataset.label = header.textContent;
      }
    });
  }

  function drawMore() {
    matching.slice(body.rows.length, body.rows.length + PAGE).forEach(drawRow);
    byId("more").hidden = body.rows.length >= matching.length;
    byId("shown").textContent = labels["table-shown"]
      .replace("{shown}", body.rows.length.toLocaleString(lang))
      .replace("{all}", matching.length.toLocaleString(lang));
  }

  function filter() {
    const words = folded(byId("search").value).split(/\s+/).filter(Boolean);
    const wanted = [[OUTCOME, "outcome"], [STATUS, "status"], [WORKFLOW, "workflow"]]
      .map(([column, id]) => [column, byId(id).value])
      .filter(([, value]) => value);
    const text = (row) => (row.text ??= folded(row.map((_, column) => (column === HREF ? "" : shown(row, column))).join(" ")));
    matching = rows.filter(
      (row) => wanted.every(([column, value]) => row[column] === value) && words.every((word) => text(row).includes(word)),
    );
    body.replaceChildren();
    drawMore();
  }

  function sort(column) {
    const direction = headers[column].ariaSort === "ascending" ? -1 : 1;
    const compare = new Intl.Collator(lang, { numeric: true }).compare;
    headers.forEach((header) => header.removeAttribute("aria-sort"));
    headers[column].setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    rows.sort((one, other) => !one[column] - !other[column] || direction * compare(shown(one, column), shown(other, column)));
    filter();
  }

  headers.forEach((header, column) => header.firstChild.addEventListener("click", () => sort(column)));
  ["search", "outcome", "status", "workflow"].forEach((id) => byId(id).addEventListener("input", filter));
  byId("more").addEventListener("click", drawMore);
  document.querySelectorAll("[data-outcome]").forEach((link) =>
    link.addEventListener("click", () => {
      byId("outcome").value = link.dataset.outcome;
      filter();
    }),
  );
  filter();
})();
