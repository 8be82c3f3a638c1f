// NumPy's .npz files: ZIP64 archives of uncompressed members, each with its CRC-32.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { crc32 } from "node:zlib";
import { joined, u16, u32, u64, utf8 } from "../output/binary.js";
import { bytesOf, type Chunks } from "../output/chunks.js";

/** The content of each member, in parts. */
export type Members = Record<string, ArrayBufferView[]>;

interface Member {
  name: string;
  size: number;
  crc: number;
  offset: number;
}

const VERSION = u16(45);
const SEE_ZIP64 = u32(-1);
/** 1 January 1980, the first day that ZIP knows, so that equal numbers make equal files. */
const DATE = u32(0x21 << 16);
const FIXED_BYTES = 30;
const EXTRA_BYTES = 20;
const SLICE_BYTES = 2 ** 30;

function description({ name, crc }: Member): Uint8Array {
  return joined(VERSION, u32(0), DATE, u32(crc), SEE_ZIP64, SEE_ZIP64, u16(name.length));
}

function localHeader(member: Member): Uint8Array {
  const extra = [u16(1), u16(16), u64(member.size), u64(member.size)];
  return joined(utf8("PK\x03\x04"), description(member), u16(EXTRA_BYTES), utf8(member.name), extra);
}

function directory(members: Member[], start: number): Uint8Array {
  const list = joined(
    members.map((member) => [
      [utf8("PK\x01\x02"), VERSION, description(member), u16(28), new Uint8Array(10), SEE_ZIP64],
      [utf8(member.name), u16(1), u16(24), [member.size, member.size, member.offset].map(u64)],
    ]),
  );
  const totals = [0, members.length, members.length, list.length, start].map(u64);
  return joined(
    list,
    [utf8("PK\x06\x06"), u64(44), VERSION, VERSION, totals],
    [utf8("PK\x06\x07"), u32(0), u64(start + list.length), u32(1)],
    [utf8("PK\x05\x06"), u32(0), SEE_ZIP64, SEE_ZIP64, SEE_ZIP64, u16(0)],
  );
}

function crcOf(parts: Uint8Array[]): number {
  // zlib takes an empty buffer as a request to start again.
  return parts.reduce((crc, part) => (part.length > 0 ? crc32(part, crc) : crc), 0);
}

export function* archiveChunks(contents: Members): Chunks {
  const members: Member[] = [];
  let offset = 0;
  for (const [name, views] of Object.entries(contents)) {
    const parts = views.map(bytesOf);
    const member = {
      name,
      size: parts.reduce((sum, { length }) => sum + length, 0),
      crc: crcOf(parts),
      offset,
    };
    const header = localHeader(member);
    yield header;
    yield* parts;
    members.push(member);
    offset += header.length + member.size;
  }
  yield directory(members, offset);
}

/** Reads what `archiveChunks` wrote. Every byte is checked, and undefined means that one is wrong. */
export function readArchive(path: string): Map<string, Buffer> | undefined {
  const file = openSync(path, "r");
  try {
    const end = fstatSync(file).size;
    const read = (from: number, length: number): Buffer => {
      const bytes = Buffer.alloc(Math.max(0, Math.min(length, end - from)));
      for (let at = 0, got = 1; at < bytes.length && got > 0; at += got)
        got = readSync(file, bytes, at, Math.min(SLICE_BYTES, bytes.length - at), from + at);
      return bytes;
    };
    const contents = new Map<string, Buffer>();
    const members: Member[] = [];
    let offset = 0;
    while (read(offset, 4).toString() === "PK\x03\x04" && offset + FIXED_BYTES <= end) {
      const length = FIXED_BYTES + read(offset + 26, 2).readUInt16LE() + EXTRA_BYTES;
      const header = read(offset, length);
      if (header.length < length) return undefined;
      const name = header.toString("latin1", FIXED_BYTES, length - EXTRA_BYTES);
      const bytes = read(offset + length, Number(header.readBigUInt64LE(length - 8)));
      const member = { name, size: bytes.length, crc: crcOf([bytes]), offset };
      if (!header.equals(localHeader(member))) return undefined;
      contents.set(name, bytes);
      members.push(member);
      offset += length + bytes.length;
    }
    const tail = directory(members, offset);
    return read(offset, tail.length + 1).equals(tail) ? contents : undefined;
  } finally {
    closeSync(file);
  }
}
