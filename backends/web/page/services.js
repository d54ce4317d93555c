// What a job needs that is no single call of WebGL or WebGPU.

/** @typedef {WebGLRenderingContext | WebGL2RenderingContext} Gl */

/** A read that never happens must not pass for zeros. */
const UNREAD = 0xcd;

export class DeviceLost extends Error {}

/** @param {unknown} value */
export const looksUnread = (value) =>
  value instanceof Uint8Array && value.length > 0 && value.every((byte) => byte === UNREAD);

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

const nextFrame = () => new Promise(requestAnimationFrame);

async function identifyBrowser() {
  // Chromium's user agent hides all but the first number.
  const hints = Reflect.get(navigator, "userAgentData");
  /** @type {{brand: string, version: string}[]} */
  const brands = (await hints?.getHighEntropyValues(["fullVersionList"]))?.fullVersionList ?? [];
  for (const brand of ["Microsoft Edge", "Google Chrome", "Chromium"]) {
    const found = brands.find((each) => each.brand === brand);
    if (found) return found;
  }
  const agent = navigator.userAgent;
  const [, brand = "Safari", version] =
    /(Firefox|Chrome)\/([\d.]+)/.exec(agent) ?? /(Safari)?Version\/([\d.]+)/.exec(agent) ?? [];
  return version ? { brand, version } : { brand: "a browser", version: "unknown" };
}

/** An adapter that lacks the core features is offered only to those who ask for less. */
async function requestAdapter() {
  const powerPreference = "high-performance";
  return (
    (await navigator.gpu?.requestAdapter({ powerPreference })) ??
    (await navigator.gpu?.requestAdapter({ powerPreference, featureLevel: "compatibility" }))
  );
}

export class Services {
  /** @param {() => void} serveMoreWorkers */
  constructor(serveMoreWorkers) {
    this.serveMoreWorkers = serveMoreWorkers;
    /** @type {Set<Gl>} */
    this.contexts = new Set();
    /** @type {GPUDevice | null} */
    this.device = null;
    this.lossOfDevice = "";
  }

  async browserName() {
    return (await identifyBrowser()).brand;
  }

  async browserVersion() {
    return (await identifyBrowser()).version;
  }

  /** @param {unknown} value */
  read(value) {
    return value;
  }

  /** @param {unknown} value */
  exists(value) {
    return value !== null && value !== undefined;
  }

  checkNotLost() {
    if (this.lossOfDevice) throw new DeviceLost(this.lossOfDevice);
    for (const gl of this.contexts) {
      if (gl.isContextLost()) throw new DeviceLost("the WebGL context was lost");
    }
  }

  /** A call may fail, or do nothing, a moment before the browser says that the device is lost. */
  async causeOfLoss() {
    try {
      for (let looks = 0; looks < 10; looks += 1) {
        await pause(50);
        this.checkNotLost();
      }
      return "";
    } catch (error) {
      return /** @type {DeviceLost} */ (error).message;
    }
  }

  releaseAll() {
    for (const gl of this.contexts) this.releaseContext(gl);
    this.device?.destroy();
  }

  // WebGL

  /**
   * @param {"webgl" | "webgl2"} kind
   * @param {WebGLContextAttributes} attributes
   * @param {number} width
   * @param {number} height
   */
  newContext(kind, attributes, width, height) {
    // A browser may count released contexts too, and make room by ending the one that has been idle
    // longest. A clear of no buffer is a use.
    for (const needed of this.contexts) needed.clear(0);
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const gl = /** @type {Gl | null} */ (canvas.getContext(kind, attributes));
    if (gl) this.contexts.add(gl);
    else if (this.contexts.size > 0) throw new DeviceLost("the browser makes no more contexts");
    return gl;
  }

  /**
   * A browser has few contexts, and would take the oldest away.
   * @param {Gl} gl
   */
  releaseContext(gl) {
    this.contexts.delete(gl);
    gl.getExtension("WEBGL_lose_context")?.loseContext();
  }

  /**
   * The same, once the job's queries have their results.
   * @param {Gl} gl
   * @param {WebGLQuery[]} queries
   */
  async releaseContextAfter(gl, queries) {
    await Promise.all(queries.map((query) => this.queryResult(gl, query)));
    await pause(0);
    if (gl.isContextLost()) throw new DeviceLost("the WebGL context was lost");
    this.releaseContext(gl);
  }

  /**
   * @param {Gl} gl
   * @param {boolean} depth
   * @param {boolean} stencil
   */
  grantsBuffers(gl, depth, stencil) {
    const granted = gl.getContextAttributes();
    return (!depth || granted?.depth) && (!stencil || granted?.stencil);
  }

  /** @param {Gl} gl */
  rendererOf(gl) {
    const names = gl.getExtension("WEBGL_debug_renderer_info");
    return gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER) ?? "";
  }

  /**
   * @param {Gl} gl
   * @param {number} width
   * @param {number} height
   */
  readPixels(gl, width, height) {
    const pixels = new Uint8Array(4 * width * height).fill(UNREAD);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return pixels;
  }

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {number} size
   */
  readPackBuffer(gl, size) {
    const bytes = new Uint8Array(size).fill(UNREAD);
    gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, bytes);
    return bytes;
  }

  /**
   * Each kind of error has a flag of its own, and one that stayed set would fail the next job.
   * @param {Gl} gl
   */
  takeErrors(gl) {
    /** @type {Set<number>} */
    const errors = new Set();
    for (let error = gl.getError(); error && !errors.has(error); error = gl.getError()) {
      errors.add(error);
    }
    // The others would only follow from it.
    return errors.has(gl.OUT_OF_MEMORY) ? gl.OUT_OF_MEMORY : ([...errors][0] ?? gl.NO_ERROR);
  }

  /**
   * A result comes only after a return to the event loop.
   * @param {Gl} context
   * @param {WebGLQuery} query
   */
  async queryResult(context, query) {
    const gl = /** @type {WebGL2RenderingContext} */ (context);
    do {
      await pause(0);
      this.checkNotLost();
    } while (!gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE));
    return Number(gl.getQueryParameter(query, gl.QUERY_RESULT));
  }

  /** @param {Gl} gl */
  resizeCanvas(gl) {
    gl.canvas.width += 1;
    gl.canvas.width -= 1;
  }

  /**
   * Only a canvas that can be seen is composited.
   * @param {Gl} gl
   */
  async presentCanvas(gl) {
    const canvas = /** @type {HTMLCanvasElement} */ (gl.canvas);
    document.body.prepend(canvas);
    for (let frame = 0; frame < 3; frame += 1) await nextFrame();
    canvas.remove();
  }

  // WebGPU

  /** Chromium may start its GPU process several times, until one finds a driver that works. */
  async newAdapter() {
    for (let tries = 0; tries < 10; tries += 1) {
      try {
        (await (await requestAdapter())?.requestDevice())?.destroy();
        break;
      } catch {
        await pause(300);
      }
    }
    return requestAdapter();
  }

  /** @param {GPUAdapter} adapter */
  nameOfAdapter({ info }) {
    return info.description || [info.vendor, info.architecture, info.device].join(" ").trim();
  }

  /** @param {GPUAdapter} adapter */
  isFallback({ info }) {
    return info.isFallbackAdapter === true;
  }

  /**
   * A browser that knows no compatibility mode does not know that feature either.
   * @param {GPUDevice} device
   */
  isCore({ features, limits }) {
    return (
      features.has("core-features-and-limits") || !("maxStorageBuffersInFragmentStage" in limits)
    );
  }

  /**
   * @param {GPUAdapter} adapter
   * @param {GPUFeatureName[]} features Those that it has are turned on
   * @param {("maxTextureDimension2D" | "maxTextureArrayLayers" | "maxBufferSize")[]} limits To raise
   */
  async newDevice(adapter, features, limits) {
    this.device = await adapter.requestDevice({
      requiredFeatures: features.filter((feature) => adapter.features.has(feature)),
      requiredLimits: Object.fromEntries(limits.map((limit) => [limit, adapter.limits[limit]])),
    });
    this.device.lost.then(({ message }) => {
      this.lossOfDevice = `the WebGPU device was lost: ${message}`;
    });
    return this.device;
  }

  /**
   * @param {GPUDevice} device
   * @param {keyof GPUSupportedLimits} limit
   */
  limitOf(device, limit) {
    return device.limits[limit];
  }

  /** @param {GPUDevice} device */
  async popError(device) {
    return (await device.popErrorScope())?.message ?? null;
  }

  /**
   * Firefox looks for finished work every 100 ms, and also at each submission.
   * @param {GPUDevice} device
   * @param {Promise<unknown>} promise
   */
  async hurry(device, promise) {
    let isSettled = false;
    const settled = promise.finally(() => {
      isSettled = true;
    });
    while (!isSettled) {
      await Promise.race([settled, pause(2)]);
      if (!isSettled) device.queue.submit([]);
    }
  }

  /** @param {GPUDevice} device */
  finishWork(device) {
    return this.hurry(device, device.queue.onSubmittedWorkDone());
  }

  /**
   * @param {GPUDevice} device
   * @param {number} size
   */
  newReadBuffer(device, size) {
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const buffer = device.createBuffer({ size, usage, mappedAtCreation: true });
    new Uint8Array(buffer.getMappedRange()).fill(UNREAD);
    buffer.unmap();
    return buffer;
  }

  /**
   * Destroys the buffer.
   * @param {GPUDevice} device
   * @param {GPUBuffer} buffer
   */
  async readBuffer(device, buffer) {
    await this.hurry(device, buffer.mapAsync(GPUMapMode.READ));
    const bytes = new Uint8Array(buffer.getMappedRange().slice(0));
    buffer.destroy();
    return bytes;
  }
}
