import { type Bytes, joined, u32 } from "../binary.js";

const MIXING = [4, 6, 8, 16, 19, 4];
const FINISHING = [14, 11, 25, 16, 4, 14, 24];

function rotated(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** Bob Jenkins's lookup3 hash with seed 0, which HDF5 takes of its records and of names. */
export function lookup3(bytes: Uint8Array): number {
  const state = new Uint32Array(3).fill(0xdeadbeef + bytes.length);
  for (let start = 0; start < bytes.length; start += 12) {
    for (let at = 0; at < 12; at++) state[at >> 2] += (bytes[start + at] << (8 * (at & 3))) >>> 0;
    const last = start + 12 >= bytes.length;
    for (const [step, bits] of (last ? FINISHING : MIXING).entries()) {
      const [a, b, c] = [step % 3, (step + 1) % 3, (step + 2) % 3];
      if (last) {
        state[c] = (state[c] ^ state[b]) - rotated(state[b], bits);
      } else {
        state[a] = (state[a] - state[c]) ^ rotated(state[c], bits);
        state[c] += state[b];
      }
    }
  }
  return state[2];
}

/** A record followed by its checksum. */
export function sealed(...parts: Bytes[]): Uint8Array {
  const record = joined(...parts);
  return joined(record, u32(lookup3(record)));
}
