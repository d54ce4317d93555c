#!/usr/bin/env node
// For --browser: a Chromium whose WebGL and WebGPU have the fault that STENCIL_FAULT names.

import { chromium } from "playwright-core";

/**
 * Runs in the page, before its own scripts. Most faults strike at a saturating
 * decrement of front faces.
 * @param {string} fault
 */
function injectFault(fault) {
  /** @param {() => void} loseDevice */
  function strike(loseDevice) {
    if (fault === "loses_device") loseDevice();
    if (fault === "closes_tab") Reflect.get(window, "closeTab")();
    if (fault === "crashes_gpu_process") Reflect.get(window, "crashGpuProcess")();
    if (fault === "says_too_much") {
      const send = WebSocket.prototype.send;
      WebSocket.prototype.send = function () {
        send.call(this, new Uint8Array(8 << 20));
      };
    }
    // The two that happen outside the page need some time.
    const pause = { hangs: Infinity, closes_tab: 5000, crashes_gpu_process: 1000 }[fault] ?? 0;
    for (const end = performance.now() + pause; performance.now() < end; ) {}
  }

  for (const { prototype } of [WebGLRenderingContext, WebGL2RenderingContext]) {
    const setOps = prototype.stencilOpSeparate;
    prototype.stencilOpSeparate = function (face, fail, depthFail, pass) {
      if (pass === this.DECR && face !== this.BACK) {
        strike(() => this.getExtension("WEBGL_lose_context")?.loseContext());
      }
      if (pass === this.DECR && face !== this.BACK && fault === "gives_two_errors") {
        this.enable(0);
        this.lineWidth(-1);
      }
      const saturates = fault === "wrap_saturates" && pass === this.INCR_WRAP;
      setOps.call(this, face, fail, depthFail, saturates ? this.INCR : pass);
    };
    const setMask = prototype.stencilMaskSeparate;
    prototype.stencilMaskSeparate = function (face, mask) {
      setMask.call(this, fault === "refuses_nothing" ? this.FRONT_AND_BACK : face, mask);
    };
  }

  const createPipeline = GPUDevice.prototype.createRenderPipeline;
  GPUDevice.prototype.createRenderPipeline = function (descriptor) {
    const face = descriptor.depthStencil?.stencilFront;
    if (face?.passOp === "decrement-clamp") strike(() => this.destroy());
    if (face?.passOp === "increment-wrap" && fault === "wrap_saturates") {
      face.passOp = "increment-clamp";
    }
    if (descriptor.depthStencil && fault === "refuses_nothing") {
      descriptor.depthStencil.stencilWriteMask = 0;
    }
    return createPipeline.call(this, descriptor);
  };
}

/**
 * Runs in the page too. As in Safari, a context counts even once it is lost, and a new one may end
 * the one that has gone longest without a clear.
 */
function keepFewContexts() {
  /** @type {Set<WebGLRenderingContext>} */
  const byLastUse = new Set();
  const getContext = HTMLCanvasElement.prototype.getContext;
  HTMLCanvasElement.prototype.getContext = function (kind, attributes) {
    if (byLastUse.size === 4) {
      const [idlest] = byLastUse;
      byLastUse.delete(idlest);
      idlest.getExtension("WEBGL_lose_context")?.loseContext();
    }
    const gl = getContext.call(this, kind, attributes);
    byLastUse.add(gl);
    return gl;
  };
  const clear = WebGLRenderingContext.prototype.clear;
  WebGLRenderingContext.prototype.clear = function (buffers) {
    if (byLastUse.delete(this)) byLastUse.add(this);
    clear.call(this, buffers);
  };
}

/** Runs in the page too. Only WebGL 1 allows this. */
function grantStencilOnlyWithDepth() {
  const getContext = HTMLCanvasElement.prototype.getContext;
  HTMLCanvasElement.prototype.getContext = function (kind, asked) {
    return getContext.call(this, kind, { ...asked, stencil: asked.stencil && asked.depth });
  };
}

const words = process.argv.slice(2);
const address = words.pop() ?? "";
const browser = await chromium.launch({
  executablePath: "/usr/bin/chromium",
  args: words.filter((word) => !word.startsWith("--user-data-dir")),
});
const page = await browser.newPage();
const session = await browser.newBrowserCDPSession();
await page.exposeFunction("closeTab", () => page.close());
await page.exposeFunction("crashGpuProcess", () => session.send("Browser.crashGpuProcess"));
await page.addInitScript(injectFault, process.env.STENCIL_FAULT ?? "");
if (process.env.STENCIL_FAULT === "keeps_few_contexts") await page.addInitScript(keepFewContexts);
if (process.env.STENCIL_FAULT === "no_lone_stencil") {
  await page.addInitScript(grantStencilOnlyWithDepth);
}
await page.goto(address);
