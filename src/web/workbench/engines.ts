import { host } from "../../base/host.js";
import { counted } from "../../base/text.js";
import type { Choices } from "../views/controls.js";
import type { Engine } from "../worker/engine.js";
import type { Order } from "../worker/session.js";

export const ENGINES: Choices<Engine> = [
  ["auto", "Automatic"],
  ["webgpu", "GPU, by WebGPU"],
  ["webgl2", "GPU, by WebGL2"],
  ["wasm", `wasm, ${counted(host.threads(), "thread")}`],
];

export const METHODS: Choices<Order["method"]> = [
  ["auto", "Automatic"],
  ["dense", "Dense"],
  ["fmm", "FMM"],
];
