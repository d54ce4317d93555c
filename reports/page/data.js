// What page_data.cpp writes. A case is its position in the sorted names.

/**
 * @typedef {object} Plane
 * @property {[number, number, number]} place Target, level and layer.
 * @property {"stencil" | "depth" | "color"} aspect
 * @property {number} sample
 * @property {[number, number, number, number]} crop
 * @property {number} wrong
 * @property {string} data
 *
 * @typedef {{planes: Plane[], planes_left_out: number, x: number, y: number}} Evidence
 * @typedef {{case: string, message: string, rule: string, spec: string, history: string[], rerun: string, evidence?: Evidence, imagesLeftOut?: boolean}} Example
 * @typedef {{id: string, title: string, facts: string, conditions: string[], link: string, program?: {text: string, file: string}, cases: number[], example: Example, shrunk?: {scene: string, file: string, command: string}}} Cause
 *
 * @typedef {object} Device
 * @property {string} title
 * @property {string} api
 * @property {string} name
 * @property {string} driver
 * @property {string} apiVersion
 * @property {string} system
 * @property {string} kernel
 * @property {string} suite
 * @property {string} statuses One letter a case.
 * @property {number[]} skips The reason for each skip, in order.
 * @property {number[]} messages Pairs of a case and a text.
 * @property {Cause[]} causes
 * @property {Example[]} replays
 * @property {Record<number, {history: string[], evidence: Evidence}>} failures By case.
 * @property {[number, number?, number?][]} pictures A case, the model's PNG and the device's.
 * @property {[number, string, string, string][]} values A case, its rule, and two values.
 * @property {Record<string, Record<string, string>>} sweep
 */

/** @type {{names: (number | string)[], statuses: string[], skipReasons: string[], texts: string[], captions: Record<string, string>, devices: Device[]}} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");
const devices = data.devices;

function expandNames() {
  const names = [];
  /** @type {string[]} */
  let parts = [];
  for (let i = 0; i < data.names.length; i += 2) {
    parts = parts.slice(0, Number(data.names[i])).concat(String(data.names[i + 1]).split("/"));
    names.push(parts.join("/"));
  }
  return names;
}
const names = expandNames();
const allCases = names.map((_, index) => index);

/** Each status with its mark, so that none is told by colour alone, and its tone. */
const statusLooks = new Map([
  ["Crash", ["✗", "bad"]],
  ["Timeout", ["✗", "bad"]],
  ["Fail", ["✗", "bad"]],
  ["Missing", ["?", "open"]],
  ["UnexpectedImprovement", ["↑", "open"]],
  ["Flake", ["≈", "bad"]],
  ["ExpectedFail", ["✗", "open"]],
  ["KnownFlake", ["≈", "open"]],
  ["Warn", ["!", "open"]],
  ["Pass", ["✓", "good"]],
  ["Skip", ["–", "quiet"]],
]);
const failingStatuses = ["Crash", "Timeout", "Fail", "Flake", "ExpectedFail", "KnownFlake"];

/**
 * Empty if the device has no result for the case.
 * @param {Device} device
 * @param {number} index
 */
function statusOf(device, index) {
  const letter = device.statuses.charCodeAt(index) - "a".charCodeAt(0);
  return letter < 0 ? "" : data.statuses[letter];
}

/** @param {string} status */
function statusText(status) {
  const words =
    status === "ExpectedFail" ? "known failure" : status.replace(/\B[A-Z]/g, " $&").toLowerCase();
  return status === "" ? "not run" : words;
}

/** @type {Map<Device, Map<number, {message?: string, causes?: number[]}>>} */
const notesByDevice = new Map();

/**
 * The message and the causes of each case that has one.
 * @param {Device} device
 */
function notesOf(device) {
  let notes = notesByDevice.get(device);
  if (!notes) {
    const skipped = allCases.filter((index) => statusOf(device, index) === "Skip");
    notes = new Map(
      skipped.map((index, i) => [index, { message: data.skipReasons[device.skips[i]] }]),
    );
    for (let i = 0; i < device.messages.length; i += 2) {
      notes.set(device.messages[i], { message: data.texts[device.messages[i + 1]] });
    }
    for (const [cause, { cases }] of device.causes.entries()) {
      for (const index of cases) {
        const own = notes.get(index);
        notes.set(index, { ...own, causes: [...(own?.causes ?? []), cause] });
      }
    }
    notesByDevice.set(device, notes);
  }
  return notes;
}

/** @param {Device} device */
function deviceHeading(device) {
  const api = device.title.slice(0, device.title.indexOf(","));
  return element(
    "span",
    { title: device.name },
    api,
    element("span", { class: "device" }, device.driver.trim() || device.name),
  );
}

/**
 * @param {string} status
 * @param {Child[]} contents
 */
function statusCell(status, ...contents) {
  const [mark, tone] = statusLooks.get(status) ?? ["·", "quiet"];
  return element(
    "td",
    { class: `status ${tone}` },
    element("span", { "aria-hidden": "true" }, `${mark} `),
    ...contents,
  );
}
