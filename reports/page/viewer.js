// Expected, actual and difference side by side, with the values under a cursor.

const panelTitles = ["expected", "actual", "difference: red is wrong, grey undefined"];
// Right, wrong and undefined. They differ in lightness too.
const verdictColors = [
  [24, 24, 24],
  [255, 130, 120],
  [100, 100, 100],
];
const undefinedVerdict = 2;

/** @typedef {{plane: Plane, width: number, height: number, bytes: Uint8Array}} Pixels */

/**
 * @param {Plane} plane
 * @returns {Promise<Pixels>}
 */
async function unpack(plane) {
  const packed = Uint8Array.from(atob(plane.data), (character) => character.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  return { plane, width: plane.crop[2], height: plane.crop[3], bytes };
}

/**
 * @param {Pixels} pixels
 * @param {number} side 0 for expected and 1 for actual.
 * @param {number} index
 */
function valueAt(pixels, side, index) {
  const offset = 4 * (side * pixels.width * pixels.height + index);
  const view = new DataView(pixels.bytes.buffer, offset, 4);
  if (pixels.plane.aspect === "color") {
    const channels = [...pixels.bytes.subarray(offset, offset + 4)];
    return { text: `(${channels.join(", ")})`, color: channels.slice(0, 3) };
  }
  if (pixels.plane.aspect === "depth") {
    const depth = view.getFloat32(0, true);
    return { text: String(Number(depth.toPrecision(8))), color: Array(3).fill(depth * 255) };
  }
  // The palette of stencilSwatch in images.hpp.
  const value = view.getUint32(0, true);
  return {
    text: `0x${value.toString(16).padStart(2, "0")}`,
    color: [value & 255, (value & 15) * 17, (value * 83) & 255],
  };
}

/**
 * @param {Pixels} pixels
 * @param {number} index
 */
function verdictAt(pixels, index) {
  return pixels.bytes[8 * pixels.width * pixels.height + index];
}

/**
 * @param {Pixels} pixels
 * @param {number} panel
 */
function paintPanel(pixels, panel) {
  const image = new ImageData(pixels.width, pixels.height);
  for (let index = 0; index < pixels.width * pixels.height; index++) {
    const verdict = verdictAt(pixels, index);
    const showsVerdict = panel === 2 || (panel === 0 && verdict === undefinedVerdict);
    const color = showsVerdict ? verdictColors[verdict] : valueAt(pixels, panel, index).color;
    image.data.set([...color, 255], 4 * index);
  }
  const canvas = element("canvas", {
    width: String(pixels.width),
    height: String(pixels.height),
    tabindex: "0",
    role: "img",
    "aria-label": `${panelTitles[panel]}; arrow keys move the cursor`,
  });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/**
 * The false colours of the commonest stencil values.
 * @param {Pixels} pixels
 */
function keyOf(pixels) {
  const mostListed = 8;
  const indices = Array.from({ length: pixels.width * pixels.height }, (_, index) => index);
  const values = [0, 1].flatMap((side) =>
    indices
      .filter((index) => side === 1 || verdictAt(pixels, index) !== undefinedVerdict)
      .map((index) => valueAt(pixels, side, index)),
  );
  const commonest = [...groupBy(values, ({ text }) => text).values()].sort(
    (a, b) => b.length - a.length,
  );
  const swatches = commonest
    .slice(0, mostListed)
    .map(([{ text, color }]) =>
      element("span", {}, element("i", { style: `background:rgb(${color.join(" ")})` }), text),
    );
  const rest = commonest.length > mostListed && "and more: point at a pixel to read it";
  return element("p", { class: "key" }, `Key to ${pixels.plane.aspect}:`, ...swatches, rest);
}

/** @param {Plane} plane */
function planeTitle({ aspect, place, sample, wrong }) {
  const where = `target ${place[0]}, level ${place[1]}, layer ${place[2]}, sample ${sample}`;
  return `${aspect}, ${where}: ${wrong === 0 ? "right" : `${wrong} wrong`}`;
}

/**
 * @param {Pixels} pixels
 * @param {number} zoom
 * @param {[number, number]} start In the plane.
 * @param {string[]} history Of the sample at `start`.
 */
function inspector(pixels, zoom, start, history) {
  const [left, top] = pixels.plane.crop;
  const readout = element("output");
  const cursors = panelTitles.map(() => element("div", { class: "cursor" }));
  let [x, y] = start;

  /**
   * @param {number} toX
   * @param {number} toY
   */
  function moveTo(toX, toY) {
    x = Math.min(Math.max(toX, left), left + pixels.width - 1);
    y = Math.min(Math.max(toY, top), top + pixels.height - 1);
    const index = (y - top) * pixels.width + x - left;
    const verdict = verdictAt(pixels, index);
    const expected = verdict === undefinedVerdict ? "undefined" : valueAt(pixels, 0, index).text;
    const values = `expected ${expected}, actual ${valueAt(pixels, 1, index).text}`;
    const isFirst = x === start[0] && y === start[1] && history.length > 0;
    readout.textContent = [
      `(${x}, ${y}): ${values}${verdict === 1 ? ", wrong" : ""}`,
      ...(isFirst ? ["History of this, the first wrong sample:", ...history] : []),
    ].join("\n");
    for (const cursor of cursors) {
      cursor.style.cssText = `left:${(x - left) * zoom}px;top:${(y - top) * zoom}px;width:${zoom}px;height:${zoom}px`;
    }
  }

  const figures = panelTitles.map((title, panel) => {
    const canvas = paintPanel(pixels, panel);
    canvas.style.width = `${pixels.width * zoom}px`;
    /** @param {PointerEvent} event */
    const point = (event) =>
      moveTo(left + Math.floor(event.offsetX / zoom), top + Math.floor(event.offsetY / zoom));
    canvas.addEventListener("pointermove", point);
    canvas.addEventListener("pointerdown", point);
    canvas.addEventListener(
      "pointerleave",
      (event) => event.pointerType === "mouse" && moveTo(...start),
    );
    canvas.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[
        event.key
      ];
      if (step) {
        event.preventDefault();
        moveTo(x + step[0], y + step[1]);
      }
    });
    return element(
      "figure",
      {},
      element("figcaption", {}, title),
      element("div", { class: "frame" }, canvas, cursors[panel]),
    );
  });
  moveTo(x, y);
  return [element("div", { class: "panels" }, ...figures), keyOf(pixels), readout];
}

/**
 * @param {Evidence} evidence
 * @param {string[]} history
 */
function viewer(evidence, history) {
  const zooms = [1, 2, 3, 4, 6, 8, 12, 16, 24];
  const stage = element("div");
  let chosen = 0;
  let zoom =
    zooms.findLast((each) => each * Math.max(...evidence.planes[0].crop.slice(2)) <= 300) ?? 1;

  async function show() {
    const plane = evidence.planes[chosen];
    /** @type {[number, number]} */
    const start = chosen === 0 ? [evidence.x, evidence.y] : [plane.crop[0], plane.crop[1]];
    const pixels = await unpack(plane);
    if (plane === evidence.planes[chosen])
      stage.replaceChildren(...inspector(pixels, zoom, start, chosen === 0 ? history : []));
  }

  const planes = chooser(
    "Image",
    evidence.planes.map((plane, index) => [String(index), planeTitle(plane)]),
    "0",
    (value) => {
      chosen = Number(value);
      show();
    },
  );
  const zoomer = chooser(
    "Zoom",
    zooms.map((each) => [String(each), `${each}×`]),
    String(zoom),
    (value) => {
      zoom = Number(value);
      show();
    },
  );
  show();
  const isCropped = evidence.planes.some(({ crop }) => Math.max(crop[2], crop[3]) >= 96);
  return element(
    "div",
    { class: "viewer" },
    element("div", { class: "controls" }, planes, zoomer),
    stage,
    isCropped && note("Large images are cut to 96 pixels around the first wrong sample."),
    evidence.planes_left_out > 0 &&
      note(
        `${counted(evidence.planes_left_out, "more image")} left out, to keep the report small.`,
      ),
  );
}

/** @param {Example} example */
function imagesOf(example) {
  if (example.evidence?.planes.length) return viewer(example.evidence, example.history);
  const hadImages = example.imagesLeftOut || example.history.length > 0;
  return (
    hadImages &&
    note("The images are left out, to keep the report small. Replay the scene to see them.")
  );
}
