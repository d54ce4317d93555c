// The sections that show more than a status: scene files, API differences, the sweep and the gallery.

function showReplays() {
  const runs = devices.flatMap((device) => device.replays.map((example) => ({ device, example })));
  if (runs.length === 0) return;
  const files = [...groupBy(runs, ({ example }) => example.case)].map(([name, own]) => {
    const details = fold(name, () =>
      own.flatMap(({ device, example }) => [
        element("h3", {}, device.title),
        element("p", { class: "lines" }, example.message || "The device and the model agree."),
        imagesOf(example),
      ]),
    );
    details.open = own.length === runs.length;
    return details;
  });
  showSection("replays", ...files);
}

function disagreements() {
  const families = groupBy(
    allCases.filter(devicesDisagree),
    (index) => names[index].split("/", 1)[0],
  );
  const rows = [...families].map(([family, cases]) => {
    const link = element(
      "a",
      { href: `#${new URLSearchParams({ search: family, status: "disagree" })}` },
      family,
    );
    return element(
      "tr",
      {},
      element("th", { scope: "row" }, link),
      ...devices.map((device) => countsCell(device, cases)),
    );
  });
  return [
    element("h3", {}, "Where devices disagree"),
    rows.length === 0
      ? note("No case passes on one device and fails on another.")
      : table(["Cases that some pass and some fail", ...devices.map(deviceHeading)], rows),
  ];
}

function differencesBySpecification() {
  const rules = new Map(
    devices.flatMap((device) => device.values.map(([index, rule]) => [index, rule])),
  );
  const rows = [...rules].map(([index, rule]) => {
    const cells = devices.map((device) => {
      const values = device.values.find(([own]) => own === index);
      if (!values) return caseCell(device, index);
      return statusCell(
        statusOf(device, index),
        values[2] === values[3]
          ? `${values[3]}, as specified`
          : `${values[3]}, but ${values[2]} is specified`,
      );
    });
    return element(
      "tr",
      {},
      element("th", { scope: "row" }, element("code", {}, names[index]), note(rule)),
      ...cells,
    );
  });
  return rows.length === 0
    ? []
    : [
        element("h3", {}, "Where the APIs differ by specification"),
        table(["Stencil that was 0x0f becomes", ...devices.map(deviceHeading)], rows),
      ];
}

function showAcrossApis() {
  const parts = [...(devices.length > 1 ? disagreements() : []), ...differencesBySpecification()];
  if (parts.length > 0) showSection("across", ...parts);
}

/**
 * A wrong mask is a full bar, a right one a thin line, and one that was not run is empty.
 * @param {string} name
 * @param {string} masks
 */
function sweepRow(name, masks) {
  const wrong = [...masks].flatMap((mark, mask) =>
    mark === "x" ? [`0x${mask.toString(16).padStart(2, "0")}`] : [],
  );
  const run = masks.replaceAll(".", "").length;
  const listed = wrong.length > 0 && wrong.length <= 4 ? `: ${wrong.join(", ")}` : "";
  const text = wrong.length === 0 ? `${run} of 256 right` : `${wrong.length} wrong${listed}`;
  const canvas = element("canvas", {
    class: "map",
    width: "256",
    height: "6",
    role: "img",
    "aria-label": text,
  });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  for (const [mask, mark] of [...masks].entries()) {
    context.fillStyle = mark === "x" ? "#e5484d" : "#30a46c";
    if (mark !== ".") context.fillRect(mask, mark === "x" ? 0 : 2, 1, mark === "x" ? 6 : 2);
  }
  canvas.addEventListener("pointermove", (event) => {
    canvas.title = `mask 0x${Math.floor((event.offsetX / canvas.clientWidth) * 256).toString(16)}`;
  });
  return element(
    "tr",
    {},
    element("th", { scope: "row" }, name),
    element("td", { class: "wide" }, canvas),
    statusCell(wrong.length > 0 ? "Fail" : "Pass", text),
  );
}

function showSweep() {
  const swept = devices.filter((device) => Object.keys(device.sweep).length > 0);
  if (swept.length === 0) return;
  const folds = swept.map((device, position) => {
    const maps = Object.entries(device.sweep);
    const isWrong = maps.some(([, rows]) => Object.values(rows).join().includes("x"));
    const details = fold(`${device.title}: ${isWrong ? "has wrong samples" : "all right"}`, () =>
      maps.map(([key, rows]) => {
        const headings = key.startsWith("sweep.test")
          ? ["Function", "Read mask"]
          : ["Op", "Write mask"];
        const lines = Object.entries(rows)
          .sort()
          .map(([name, masks]) => sweepRow(name, masks));
        return table(
          [`${headings[0]} (${key.split("/")[1]})`, `${headings[1]}, from 0x00 to 0xff`, "Masks"],
          lines,
        );
      }),
    );
    details.open = position === 0 || (isWrong && position < 8);
    return details;
  });
  showSection(
    "sweep",
    note(
      "Each column is one mask, over every reference, stored value, face and slot. A tall bar marks a wrong one.",
    ),
    ...folds,
  );
}

/**
 * @param {Child} caption
 * @param {number | undefined} text
 * @param {string} description
 */
function picture(caption, text, description) {
  const image =
    text === undefined
      ? note("Left out, to keep the report small.")
      : element("img", { alt: description, src: `data:image/png;base64,${data.texts[text]}` });
  return element("figure", {}, image, element("figcaption", {}, caption));
}

function showGallery() {
  const pictures = devices.flatMap((device) =>
    device.pictures.map(([index, model, actual]) => ({ device, index, model, actual })),
  );
  if (pictures.length === 0) return;
  const cases = [...groupBy(pictures, ({ index }) => index)].sort(([a], [b]) => a - b);
  /** @param {number} index */
  const titleOf = (index) =>
    names[index].replace("techniques.", "").replaceAll("_", " ").replaceAll("/", ", ");
  const techniques = [...groupBy(cases, ([index]) => titleOf(index).split(",")[0])].map(
    ([technique, variants]) => {
      const caption = data.captions[names[variants[0][0]].split("/", 1)[0]];
      const details = fold(technique, () =>
        variants.flatMap(([index, own], position) => [
          position === 0 && !!caption && note(caption),
          element("h3", {}, titleOf(index)),
          element(
            "div",
            { class: "panels pictures" },
            picture(
              "Model",
              own.find(({ model }) => model !== undefined)?.model,
              `${titleOf(index)} by the model`,
            ),
            ...own.map(({ device, actual }) =>
              picture(
                element("span", {}, deviceHeading(device), statusText(statusOf(device, index))),
                actual,
                `${titleOf(index)} on ${device.title}`,
              ),
            ),
          ),
        ]),
      );
      details.open = devices.length <= 8 && variants.length <= 2;
      return details;
    },
  );
  showSection("gallery", ...techniques);
}
