// Binary data inside text files: raw, in base 64, or compressed.
// The build for Node would bring its threads into the library, which pages load too.
import { unzlibSync } from "fflate/browser";

/** Gives the next `count` bytes, or undefined if there are not so many. */
export type ByteStream = (count: number) => Uint8Array | undefined;

const PADDING = 64;
const SEXTETS = new Int8Array(256).fill(-1);
Array.from("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=").forEach((letter, value) => {
  SEXTETS[letter.charCodeAt(0)] = value;
});

export function rawStream(bytes: Uint8Array, start: number): ByteStream {
  let at = start;
  return (count) => {
    if (!(count >= 0 && at + count <= bytes.length)) return undefined;
    at += count;
    return bytes.subarray(at - count, at);
  };
}

/** Padding may come in the middle, since VTK encodes a header and its data apart. */
export function base64Stream(text: Uint8Array, start: number): ByteStream {
  let at = start;
  let bits = 0;
  let held = 0;
  return (count) => {
    if (!(count >= 0 && count <= text.length - at + 1)) return undefined;
    const bytes = new Uint8Array(count);
    for (let filled = 0; filled < count; at++) {
      if (at >= text.length) return undefined;
      const sextet = SEXTETS[text[at]];
      if (sextet === PADDING) held = 0;
      else if (sextet >= 0) {
        bits = (bits << 6) | sextet;
        held += 6;
        if (held < 8) continue;
        held -= 8;
        bytes[filled++] = bits >> held;
      } else if (text[at] > 32) return undefined;
    }
    return bytes;
  };
}

/** Deflate packs no more than this many bytes into one. */
export const MOST_COMPRESSION = 1040;

/** Fills `out` from a zlib stream. Returns whether that went well and its checksum agrees, which fflate does not check. */
export function inflateInto(packed: Uint8Array, out: Uint8Array): boolean {
  try {
    unzlibSync(packed, { out });
  } catch {
    return false;
  }
  let [low, high] = [1, 0];
  for (let at = 0; at < out.length; at++) {
    low = (low + out[at]) % 65521;
    high = (high + low) % 65521;
  }
  return (
    packed.length >= 4 &&
    packed.subarray(-4).reduce((sum, byte) => 256 * sum + byte, 0) === 65536 * high + low
  );
}
