// Adds the pixel inspector and the bug report to each cause that the page lists.

const rerunTexts = new Map([
  ["repeats_alone", "It repeats alone, in a fresh process."],
  ["only_after_others", "It repeats only after other cases."],
  ["does_not_repeat", "It did not repeat."],
  ["fails_alone", "It fails alone, in a fresh process, but not in every run."],
]);

/**
 * @param {string} text
 * @param {string} language
 */
function fenced(text, language = "") {
  const longestRun = Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longestRun + 1);
  return `${fence}${language}\n${text.trimEnd()}\n${fence}`;
}

/** @param {string} text */
function escapeMarkdown(text) {
  return text.replace(/[\\`*_[\]<>|&~#!$@]/g, "\\$&").replace(/\n/g, " ");
}

/**
 * The other devices that ran some of a cause's cases, by whether they passed all of those.
 * @param {Device} own
 * @param {number[]} cases
 */
function otherDevices(own, cases) {
  /** @type {{passing: string[], failing: string[]}} */
  const others = { passing: [], failing: [] };
  for (const device of devices.filter((each) => each !== own)) {
    const statuses = cases.map((index) => statusOf(device, index));
    const passes = statuses.filter((status) => status === "Pass").length;
    const failures = statuses.filter((status) => failingStatuses.includes(status)).length;
    const name = `${device.title} (${device.driver.trim()})`;
    if (failures > 0) others.failing.push(`${name}, ${failures} of ${passes + failures}`);
    else if (passes > 0) others.passing.push(name);
  }
  return others;
}

/** @param {Cause} cause */
function reproducerParts({ program, shrunk }) {
  const parts = [];
  if (program) {
    const isPage = program.file.endsWith(".html");
    const next = isPage ? "open it in the browser" : "build it as its first comment says";
    parts.push(
      `To reproduce, save this as ${escapeMarkdown(fileNameOf(program.file))} and ${next}.`,
      fenced(program.text, isPage ? "html" : "cpp"),
    );
  }
  if (shrunk) {
    parts.push(
      `${program ? "Or, with stencil-cts" : "To reproduce"}, save this scene and run the command below.`,
      fenced(shrunk.scene, "json"),
      fenced(shrunk.command, "sh"),
    );
  }
  return parts;
}

/**
 * @param {Device} device
 * @param {Cause} cause
 */
function bugReport(device, cause) {
  const { id, title, facts, conditions, link, cases, example } = cause;
  const { passing, failing } = otherDevices(device, cases);
  const lines = [
    `Device: ${device.title}`,
    `Driver: ${device.driver}, ${device.apiVersion}`,
    device.system && `System: ${device.system}, ${device.kernel}`,
    `Found by stencil-cts ${device.suite}, in ${counted(cases.length, "case")}, as cause ${id}. ${facts}`,
    conditions.length > 0 && `It needs all of: ${conditions.join("; ")}`,
    passing.length > 0 && `These cases pass on: ${passing.join("; ")}`,
    failing.length > 0 && `Some also fail on: ${failing.join("; ")}`,
    rerunTexts.get(example.rerun),
    example.rule && `Rule: ${example.rule} (${example.spec})`,
  ].flatMap((line) => (line ? [`- ${escapeMarkdown(line)}`] : []));
  // Results may come from anywhere, so only a plain address becomes a link.
  if (/^https:\/\/[\w./#%=+:~-]+$/.test(link)) lines.push(`- Specification: <${link}>`);
  const parts = [
    `## Stencil: ${escapeMarkdown(title)}`,
    lines.join("\n"),
    fenced([example.message, ...example.history].join("\n")),
    ...reproducerParts(cause),
  ];
  return `${parts.join("\n\n")}\n`;
}

/** @param {string} path */
function fileNameOf(path) {
  return path.split("/").pop() ?? "";
}

/**
 * @param {string} label
 * @param {string} path
 * @param {string} text
 */
function downloadLink(label, path, text) {
  const href = `data:application/octet-stream,${encodeURIComponent(text)}`;
  return element("a", { download: fileNameOf(path), href }, label);
}

/**
 * @param {string} text
 * @param {HTMLButtonElement} pressed
 */
async function copy(text, pressed) {
  try {
    await navigator.clipboard.writeText(text);
    pressed.textContent = "Copied";
  } catch {
    // A page that is opened from disk may not be allowed the clipboard.
    const shown = element("pre", {}, text);
    pressed.parentElement?.after(
      note("The browser refused the clipboard. The report is selected below."),
      shown,
    );
    getSelection()?.selectAllChildren(shown);
  }
}

/**
 * @param {Device} device
 * @param {Cause} cause
 */
function causeDetails(device, cause) {
  const { example, shrunk, program } = cause;
  const mostListed = 200;
  const rerun = rerunTexts.get(example.rerun);
  return element(
    "div",
    {},
    rerun && note(rerun),
    element(
      "div",
      { class: "actions" },
      button("Copy bug report", (pressed) => copy(bugReport(device, cause), pressed)),
      program && downloadLink("Download the program", program.file, program.text),
      shrunk && downloadLink("Download the scene", shrunk.file, shrunk.scene),
    ),
    fold(counted(cause.cases.length, "case"), () => [
      element(
        "pre",
        {},
        cause.cases
          .slice(0, mostListed)
          .map((index) => names[index])
          .join("\n"),
      ),
      cause.cases.length > mostListed && note("The rest are in the matrix."),
    ]),
  );
}

function enhanceCauses() {
  for (const [deviceIndex, device] of devices.entries()) {
    for (const [causeIndex, cause] of device.causes.entries()) {
      const details = /** @type {HTMLDetailsElement} */ (
        document.getElementById(`cause-${deviceIndex}-${causeIndex}`)
      );
      whenOpened(details, () => {
        const images = imagesOf(cause.example);
        // The previews stay for print, which does not wait for the inspector.
        details.querySelector(".previews")?.classList.toggle("print", !!cause.example.evidence);
        if (images) details.querySelector(".previews")?.after(images);
        details.querySelector(".body")?.append(causeDetails(device, cause));
      });
    }
  }
}
