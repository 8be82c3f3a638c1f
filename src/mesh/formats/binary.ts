import { MAX_COORDINATE } from "../check.js";
import { CUT_SHORT, type Scanner } from "./scanner.js";

export const SIZES = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  int64: 8,
  uint64: 8,
  float32: 4,
  float64: 8,
};

export type Scalar = keyof typeof SIZES;

/** Reads binary numbers at a scanner's position, for formats that mix them with text. */
export class BinaryReader {
  private readonly view: DataView;

  constructor(
    private readonly scanner: Scanner,
    public littleEndian: boolean,
  ) {
    const { buffer, byteOffset, length } = scanner.bytes;
    this.view = new DataView(buffer, byteOffset, length);
    scanner.binary = true;
  }

  /** Moves on by `count` bytes, and returns where they begin. */
  skip(count: number): number {
    const { scanner } = this;
    const start = scanner.at;
    if (!(count >= 0 && start + count <= scanner.bytes.length)) {
      throw scanner.error(`the file ends in the middle of its data. ${CUT_SHORT}`);
    }
    scanner.at += count;
    return start;
  }

  read(type: Scalar): number {
    const { view, littleEndian } = this;
    switch (type) {
      case "float32":
        return view.getFloat32(this.skip(4), littleEndian);
      case "float64":
        return view.getFloat64(this.skip(8), littleEndian);
      case "int32":
        return view.getInt32(this.skip(4), littleEndian);
      case "uint32":
        return view.getUint32(this.skip(4), littleEndian);
      case "int64":
        return Number(view.getBigInt64(this.skip(8), littleEndian));
      case "uint64":
        return Number(view.getBigUint64(this.skip(8), littleEndian));
      case "int16":
        return view.getInt16(this.skip(2), littleEndian);
      case "uint16":
        return view.getUint16(this.skip(2), littleEndian);
      case "int8":
        return view.getInt8(this.skip(1));
      case "uint8":
        return view.getUint8(this.skip(1));
    }
  }

  readArray(type: Scalar, count: number): Float64Array {
    this.scanner.checkPromise(count, SIZES[type], "number");
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = this.read(type);
    return values;
  }

  coordinate(type: Scalar): number {
    const value = this.read(type);
    if (Math.abs(value) <= MAX_COORDINATE) return value;
    const { scanner } = this;
    throw scanner.error(
      `expected a finite coordinate, but found ${value}. Export the file again.`,
      scanner.at - SIZES[type],
    );
  }
}
