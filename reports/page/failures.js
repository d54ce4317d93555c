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
 * @param {Device} device
 * @param {Cause} cause
 */
function bugReport(device, { id, title, facts, conditions, cases, example, shrunk }) {
  const lines = [
    `Device: ${device.title}`,
    `Driver: ${device.driver}`,
    `Found by stencil-cts ${device.suite}, in ${counted(cases.length, "case")}, as cause ${id}. ${facts}`,
    conditions.length > 0 && `It needs all of: ${conditions.join("; ")}`,
    example.rule && `Rule: ${example.rule} (${example.spec})`,
    rerunTexts.get(example.rerun),
  ];
  const parts = [
    `## Stencil: ${escapeMarkdown(title)}`,
    lines.flatMap((line) => (line ? [`- ${escapeMarkdown(line)}`] : [])).join("\n"),
    fenced([example.message, ...example.history].join("\n")),
  ];
  if (shrunk) {
    parts.push(
      "To reproduce, save this scene and run the command below.",
      fenced(shrunk.scene, "json"),
      fenced(shrunk.command, "sh"),
    );
  }
  return `${parts.join("\n\n")}\n`;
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
  const { example, shrunk } = cause;
  const mostListed = 200;
  const rerun = rerunTexts.get(example.rerun);
  const download =
    shrunk &&
    element(
      "a",
      {
        download: shrunk.file.split("/").pop() ?? "",
        href: `data:application/json,${encodeURIComponent(shrunk.scene)}`,
      },
      "Download the scene",
    );
  return element(
    "div",
    {},
    rerun && note(rerun),
    element(
      "div",
      { class: "actions" },
      button("Copy bug report", (pressed) => copy(bugReport(device, cause), pressed)),
      download,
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
