// The scripts of this folder are joined into one module, in the order that html.cpp gives.

/** @typedef {Node | string | false | undefined} Child */

/**
 * Strings become text nodes, so nothing from a driver is ever parsed as HTML.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) if (child) made.append(child);
  return made;
}

/** @param {string} text */
function note(text) {
  return element("p", { class: "note" }, text);
}

/**
 * @param {string} label
 * @param {(pressed: HTMLButtonElement) => void} action
 */
function button(label, action) {
  const made = element("button", { type: "button" }, label);
  made.addEventListener("click", () => action(made));
  return made;
}

/**
 * @param {string} label
 * @param {[string, string][]} options Each value with its text.
 * @param {string} value
 * @param {(value: string) => void} change
 */
function chooser(label, options, value, change) {
  const select = element(
    "select",
    {},
    ...options.map(([key, text]) => element("option", { value: key }, text)),
  );
  select.value = value;
  select.addEventListener("change", () => change(select.value));
  return element("label", {}, `${label} `, select);
}

/**
 * @param {Child[]} headings
 * @param {Node[]} rows
 */
function table(headings, rows) {
  const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
  return element(
    "div",
    { class: "scroll" },
    element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows)),
  );
}

/**
 * Fills a `details` element the first time that it opens.
 * @param {HTMLDetailsElement} details
 * @param {() => void} fill
 */
function whenOpened(details, fill) {
  details.addEventListener("toggle", fill, { once: true });
  return details;
}

/**
 * @param {string} title
 * @param {() => Child[]} contents
 */
function fold(title, contents) {
  const details = element("details", {}, element("summary", {}, title));
  return whenOpened(details, () => details.append(element("div", {}, ...contents())));
}

/**
 * Shows a section that the page has hidden.
 * @param {string} id
 * @param {Child[]} children
 */
function showSection(id, ...children) {
  const section = /** @type {HTMLElement} */ (document.getElementById(id));
  section.append(element("div", {}, ...children));
  section.hidden = false;
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @template Item, Key
 * @param {Iterable<Item>} items
 * @param {(item: Item) => Key} keyOf
 */
function groupBy(items, keyOf) {
  /** @type {Map<Key, Item[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    groups.get(key)?.push(item) ?? groups.set(key, [item]);
  }
  return groups;
}
