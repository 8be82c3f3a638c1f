// Records of little-endian integers and text, as binary formats are made of.

export type Bytes = Uint8Array | readonly Bytes[];

function integer(size: number): (value: number) => Uint8Array {
  // Rounding down, so that −1 sets every bit.
  return (value) => new Uint8Array(size).map((_, at) => Math.floor(value / 256 ** at));
}

export const [u8, u16, u32, u64] = [1, 2, 4, 8].map(integer);

const encoder = new TextEncoder();

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function joined(...parts: Bytes[]): Uint8Array {
  const flat = parts.map((part) => (part instanceof Uint8Array ? part : joined(...part)));
  const whole = new Uint8Array(flat.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of flat) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
