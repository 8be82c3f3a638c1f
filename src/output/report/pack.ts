// A report as JSON that is safe inside a <script> element, with its typed arrays in base 64.
import type { Report } from "./data.js";

const ARRAYS = { Float32Array, Uint32Array, Uint8Array };
const CHUNK_BYTES = 2 ** 13;

function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  const chunks: string[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    chunks.push(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHUNK_BYTES)));
  }
  return btoa(chunks.join(""));
}

function fromBase64(text: string): ArrayBuffer {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes.buffer;
}

export function packReport(report: Report): string {
  const json = JSON.stringify(report, (_, value) =>
    ArrayBuffer.isView(value) ? { array: value.constructor.name, base64: toBase64(value) } : value,
  );
  return json.replaceAll("<", "\\u003c");
}

export function unpackReport(json: string): Report {
  return JSON.parse(json, (_, value) =>
    value?.array ? new ARRAYS[value.array as keyof typeof ARRAYS](fromBase64(value.base64)) : value,
  );
}
