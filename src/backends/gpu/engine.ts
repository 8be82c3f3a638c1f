import { noTimings, type Timings, timed } from "../backend.js";
import type { Device } from "./device.js";
import { emptyLists, type Lists } from "./records.js";

/** How work is cut up for a device. */
export interface Tuning {
  /** The most rows, and columns, of a tile. */
  tileSide: number;
  /** The most quads in a list of pairs, pieces or views. */
  listQuads: number;
  /** The most Gauss points in one dispatch: a system resets a GPU that stays busy for a second or two. */
  dispatchPoints: number;
  /** The Gauss points that the device computes while the host lists one pair. */
  pairCost: number;
  /** The bytes of a matrix that may stay on the device. */
  memory: number;
}

export const HARDWARE: Tuning = {
  tileSide: 4096,
  listQuads: 2 ** 21,
  dispatchPoints: 2 ** 28,
  pairCost: 4000,
  memory: Number.POSITIVE_INFINITY,
};

export const SOFTWARE: Tuning = { ...HARDWARE, tileSide: 1024, dispatchPoints: 2 ** 23, pairCost: 25 };

export interface Engine {
  device: Device;
  tuning: Tuning;
  timings: Timings;
  lists: Lists;
}

/** Keeps `wish` within the device's limits, and a tile's indices within the whole numbers of float32. */
export function engineOn(device: Device, wish: Tuning): Engine {
  const { side, quads } = device.limits;
  // A quad holds two entries, so a tile's side is even.
  const tileSide = 2 * Math.floor(Math.min(wish.tileSide, side, Math.sqrt(2 * Math.min(quads, 2 ** 24))) / 2);
  const listQuads = Math.min(wish.listQuads, quads);
  return {
    device,
    tuning: { ...wish, tileSide, listQuads },
    timings: noTimings(),
    lists: emptyLists(listQuads),
  };
}

/** Queues `work` and waits for the device, booking the time of both. */
export function drained<T>({ device, timings }: Engine, phase: keyof Timings, work: () => T): Promise<T> {
  return timed(timings, phase, async () => {
    const result = work();
    await device.drain();
    return result;
  });
}
