// Groups by device, opening down to families and cases. The address holds the view.

const casesInPage = 100;

/** The filters and the open rows, which are also in the address after "#". */
let view = new URLSearchParams();

/**
 * @param {string} key
 * @param {string} value
 */
function remember(key, value) {
  value === "" ? view.delete(key) : view.set(key, value);
  history.replaceState(null, "", `#${view}`);
}

function openRows() {
  return new Set(view.get("open")?.split(" "));
}

function shownDevices() {
  const chosen = devices[Number(view.get("device") ?? -1)];
  return chosen ? [chosen] : devices;
}

/** @param {number} index */
function devicesDisagree(index) {
  const statuses = devices.map((device) => statusOf(device, index));
  return statuses.includes("Pass") && statuses.some((status) => failingStatuses.includes(status));
}

function shownCases() {
  const words = (view.get("search") ?? "").toLowerCase().split(/\s+/);
  const status = view.get("status") ?? "";
  const wanted = status === "failing" ? failingStatuses : [status];
  const columns = shownDevices();
  /** @param {number} index */
  const hasStatus = (index) =>
    status === "disagree"
      ? devicesDisagree(index)
      : columns.some((device) => wanted.includes(statusOf(device, index)));
  return allCases.filter(
    (index) =>
      words.every((word) => names[index].includes(word)) && (status === "" || hasStatus(index)),
  );
}

/**
 * On a phone the table has no columns, and each cell names its device.
 * @param {Device} device
 * @param {HTMLElement} cell
 */
function ofDevice(device, cell) {
  cell.dataset.device = device.title;
  return cell;
}

/**
 * @param {Device} device
 * @param {number[]} cases
 */
function countsCell(device, cases) {
  const counts = data.statuses.map(() => 0);
  for (const index of cases) {
    const letter = device.statuses.charCodeAt(index) - "a".charCodeAt(0);
    if (letter >= 0) counts[letter]++;
  }
  const present = [...statusLooks.keys()].filter(
    (status) => counts[data.statuses.indexOf(status)] > 0,
  );
  const text = present
    .map((status) => {
      const count = counts[data.statuses.indexOf(status)];
      const plural =
        count > 1 && /(failure|flake|improvement)$/.test(statusText(status)) ? "s" : "";
      return `${count}\u00a0${statusText(status)}${plural}`;
    })
    .join(", ");
  return ofDevice(device, statusCell(present[0] ?? "", text || statusText("")));
}

/**
 * @param {Device} device
 * @param {number} index
 */
function resultRow(device, index) {
  const { message, causes = [] } = notesOf(device).get(index) ?? {};
  const own = device.failures[index];
  const links = causes.map((cause) =>
    element(
      "p",
      {},
      "Cause: ",
      element(
        "a",
        { href: `#cause-${devices.indexOf(device)}-${cause}` },
        device.causes[cause].title,
      ),
    ),
  );
  const cell = element(
    "td",
    { colspan: String(devices.length + 1) },
    element("h4", {}, `${names[index]} on ${device.title}`),
    element(
      "p",
      { class: "lines" },
      message ?? "The message is left out, to keep the report small. It is in results.jsonl.",
    ),
    ...links,
    own && viewer(own.evidence, own.history),
  );
  return element("tr", { class: "result" }, cell);
}

/**
 * Unless the case passed, it opens the case's own result below its row.
 * @param {Device} device
 * @param {number} index
 */
function caseCell(device, index) {
  const status = statusOf(device, index);
  if (status === "Pass" || status === "")
    return ofDevice(device, statusCell(status, statusText(status)));
  /** @type {HTMLElement | undefined} */
  let result;
  const toggle = button(statusText(status), () => {
    result ??= resultRow(device, index);
    result.isConnected ? result.remove() : toggle.closest("tr")?.after(result);
    toggle.setAttribute("aria-expanded", String(result.isConnected));
  });
  toggle.className = "opener";
  toggle.setAttribute("aria-expanded", "false");
  return ofDevice(device, statusCell(status, toggle));
}

/**
 * @param {number[]} cases
 * @param {number} start
 * @returns {HTMLElement[]}
 */
function caseRows(cases, start) {
  const rows = cases.slice(start, start + casesInPage).map((index) => {
    const heading = element("th", { scope: "row" }, element("code", {}, names[index]));
    return element(
      "tr",
      { class: "depth2" },
      heading,
      ...shownDevices().map((device) => caseCell(device, index)),
    );
  });
  const left = cases.length - start - casesInPage;
  if (left > 0) {
    const more = button(`Show more (${left} left)`, () =>
      last.replaceWith(...caseRows(cases, start + casesInPage)),
    );
    const last = element(
      "tr",
      {},
      element("td", { colspan: String(shownDevices().length + 1) }, more),
    );
    rows.push(last);
  }
  return rows;
}

/**
 * @param {number[]} cases
 * @param {number} depth 0 for groups and 1 for families.
 * @param {(focused: string) => void} redraw
 * @returns {HTMLElement[]}
 */
function branchRows(cases, depth, redraw) {
  const open = openRows();
  const branches = groupBy(cases, (index) => names[index].split(depth === 0 ? "." : "/", 1)[0]);
  return [...branches].flatMap(([name, own]) => {
    const toggle = button(name, () => {
      open.delete(name) || open.add(name);
      remember("open", [...open].join(" "));
      redraw(name);
    });
    toggle.className = "toggle";
    toggle.setAttribute("aria-expanded", String(open.has(name)));
    const row = element(
      "tr",
      { class: `depth${depth}` },
      element("th", { scope: "row" }, toggle),
      ...shownDevices().map((device) => countsCell(device, own)),
    );
    if (!open.has(name)) return [row];
    return [row, ...(depth === 0 ? branchRows(own, 1, redraw) : caseRows(own, 0))];
  });
}

function skipTable() {
  const counts = shownDevices().map((device) => groupBy(device.skips, (reason) => reason));
  const reasons = [...data.skipReasons.entries()].filter(([reason]) =>
    counts.some((own) => own.has(reason)),
  );
  const rows = reasons
    .sort((a, b) => a[1].localeCompare(b[1]))
    .map(([reason, text]) =>
      element(
        "tr",
        {},
        element("th", { scope: "row" }, text),
        ...counts.map((own, column) =>
          ofDevice(
            shownDevices()[column],
            element("td", {}, String(own.get(reason)?.length ?? "")),
          ),
        ),
      ),
    );
  return table(["Missing capability", ...shownDevices().map(deviceHeading)], rows);
}

const matrixRoot = element("div");

/** @param {string} address The view, as the address has it. */
function showMatrix(address) {
  view = new URLSearchParams(address);
  const results = element("div");
  const count = element("p", { class: "note", role: "status" });

  function redraw(focused = "") {
    const cases = shownCases();
    const isFew = cases.length <= casesInPage && (view.has("search") || view.has("status"));
    const rows = isFew ? caseRows(cases, 0) : branchRows(cases, 0, redraw);
    results.style.setProperty("--devices", String(shownDevices().length));
    count.textContent = `${cases.length.toLocaleString("en")} of ${counted(names.length, "case")}`;
    results.replaceChildren(
      table([isFew ? "Case" : "Group", ...shownDevices().map(deviceHeading)], rows),
      fold("Skips by missing capability", () => [skipTable()]),
    );
    [...results.querySelectorAll("button")]
      .find((toggle) => toggle.textContent === focused)
      ?.focus();
  }

  /** @param {string} key */
  const filterBy = (key) => (/** @type {string} */ value) => {
    remember(key, value);
    redraw();
  };
  const search = element("input", {
    type: "search",
    placeholder: "clear d24s8",
    value: view.get("search") ?? "",
  });
  search.addEventListener("input", () => filterBy("search")(search.value));
  /** @type {[string, string][]} */
  const statuses = [
    ["", "any"],
    ["failing", "any failure"],
    ["disagree", "devices disagree"],
  ];
  for (const status of statusLooks.keys()) statuses.push([status, statusText(status)]);
  /** @type {[string, string][]} */
  const columns = devices.map((device, index) => [String(index), device.title]);
  const controls = element(
    "div",
    { class: "controls" },
    element("label", {}, "Search ", search),
    chooser("Status", statuses, view.get("status") ?? "", filterBy("status")),
    chooser("Device", [["", "all"], ...columns], view.get("device") ?? "", filterBy("device")),
  );
  matrixRoot.replaceChildren(controls, count, results);
  redraw();
}
