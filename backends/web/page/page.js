// Makes the calls that a worker sends, and answers with their results. It knows nothing of stencil.
//
// A message in either direction has 8 bytes for a length, that much JSON, and then binary data.
// A job's JSON is a list of calls: [result, object, method, ...arguments]. The result is null if it
// is dropped, true if it belongs in the answer, or else a name to keep it under.

import { DeviceLost, looksUnread, pause, Services } from "./services.js";

const HEAD_BYTES = 8;
/** @type {Record<string, Uint8ArrayConstructor | Uint32ArrayConstructor | Float32ArrayConstructor>} */
const ARRAY_TYPES = { Uint8Array, Uint32Array, Float32Array };

let jobsDone = 0;
let workers = 0;
let servesMoreWorkers = false;

function showProgress() {
  const state = workers > 0 ? "Running" : "Waiting for stencil-cts";
  const line = /** @type {HTMLElement} */ (document.getElementById("progress"));
  const text = `${state}. Jobs done: ${jobsDone}`;
  if (line.textContent !== text) line.textContent = text;
}

/**
 * @param {object} head
 * @param {Uint8Array[]} parts
 */
function messageOf(head, parts = []) {
  const text = new TextEncoder().encode(JSON.stringify(head));
  let end = HEAD_BYTES;
  const message = new Uint8Array(parts.reduce((sum, part) => sum + part.length, end + text.length));
  new DataView(message.buffer).setUint32(0, text.length, true);
  for (const part of [text, ...parts]) {
    message.set(part, end);
    end += part.length;
  }
  return message;
}

/**
 * Bytes go after the JSON, which gives their start and their count.
 * @param {unknown[]} values
 */
function answerOf(values) {
  /** @type {Uint8Array[]} */
  const parts = [];
  let end = 0;
  const results = values.map((value) => {
    if (value instanceof Int32Array || value instanceof Float32Array) return Array.from(value);
    if (!(value instanceof Uint8Array)) return value ?? null;
    parts.push(value);
    end += value.length;
    return [end - value.length, value.length];
  });
  return messageOf({ results }, parts);
}

class Interpreter {
  /** @param {Services} services */
  constructor(services) {
    this.services = services;
    /** @type {Map<string, any>} */
    this.objects = new Map([["services", services]]);
    for (const name of ["GPUBufferUsage", "GPUShaderStage", "GPUTextureUsage"]) {
      this.objects.set(name, Reflect.get(globalThis, name));
    }
  }

  /**
   * @param {string} name Such as "gl", "gl.KEEP", or flags with "|" between them
   * @returns {any}
   */
  find(name) {
    if (name.includes("|")) return name.split("|").reduce((all, one) => all | this.find(one), 0);
    const dot = name.indexOf(".");
    return dot < 0 ? this.objects.get(name) : this.find(name.slice(0, dot))[name.slice(dot + 1)];
  }

  /**
   * Puts objects in the place of their names, and typed arrays in the place of their ranges.
   * @param {any} value
   * @param {ArrayBuffer} message
   * @param {number} dataStart
   * @returns {any}
   */
  resolve(value, message, dataStart) {
    if (value === null || typeof value !== "object") return value;
    if (Array.isArray(value)) return value.map((item) => this.resolve(item, message, dataStart));
    if ("name" in value) return this.find(value.name);
    if ("array" in value) {
      const Type = ARRAY_TYPES[value.array];
      return new Type(message, dataStart + value.start, value.bytes / Type.BYTES_PER_ELEMENT);
    }
    for (const key of Object.keys(value)) value[key] = this.resolve(value[key], message, dataStart);
    return value;
  }

  /**
   * Returns the results. It does not wait for those that are promises, so the next job can start.
   * @param {ArrayBuffer} message
   */
  async run(message) {
    const length = new DataView(message).getUint32(0, true);
    const calls = JSON.parse(new TextDecoder().decode(new Uint8Array(message, HEAD_BYTES, length)));
    const results = [];
    for (const [result, object, method, ...values] of calls) {
      let made = this.find(object)[method](...this.resolve(values, message, HEAD_BYTES + length));
      if (result === true) {
        results.push(made);
        continue;
      }
      if (made instanceof Promise) made = await made;
      if (result !== null) this.objects.set(result, made);
    }
    return results;
  }

  /** @param {Promise<unknown[]>} started */
  async answer(started) {
    try {
      const values = await Promise.all(await started);
      if (values.some(looksUnread)) await this.services.causeOfLoss();
      this.services.checkNotLost();
      return answerOf(values);
    } catch (error) {
      const lost = error instanceof DeviceLost ? error.message : await this.services.causeOfLoss();
      return messageOf(lost ? { lost } : { failure: String(error).slice(0, 1000) });
    }
  }
}

/** Resolves once the socket has opened, or has failed to. */
function serveOneWorker() {
  const socket = new WebSocket(`ws://${location.host}${location.pathname}socket`);
  socket.binaryType = "arraybuffer";
  const services = new Services(() => {
    if (!servesMoreWorkers) keepServing();
  });
  const interpreter = new Interpreter(services);
  /** @type {Promise<unknown>} */
  let lastStarted = Promise.resolve();
  let lastAnswered = Promise.resolve();
  socket.onmessage = ({ data }) => {
    const started = lastStarted.then(() => interpreter.run(data));
    lastStarted = started.catch(() => {});
    const answer = interpreter.answer(started);
    lastAnswered = lastAnswered.then(async () => {
      socket.send(await answer);
      jobsDone += 1;
    });
  };
  workers += 1;
  return new Promise((resolve) => {
    socket.onopen = resolve;
    socket.onclose = (event) => {
      workers -= 1;
      services.releaseAll();
      resolve(event);
    };
  });
}

/** A phone that turns its screen off stops the page. Hiding the page ends the lock. */
function keepScreenOn() {
  if (!document.hidden) navigator.wakeLock?.request("screen").catch(() => {});
}

/** For a browser that the user has opened, and that each worker of the run comes to in turn. */
async function keepServing() {
  servesMoreWorkers = true;
  setInterval(showProgress, 500);
  keepScreenOn();
  document.addEventListener("visibilitychange", keepScreenOn);
  for (;;) {
    await pause(200);
    // Browsers punish a WebSocket that fails with ever longer delays, so a fetch asks first.
    const response = await fetch(".").catch(() => null);
    if (response?.ok) await serveOneWorker();
  }
}

await serveOneWorker();
showProgress();
