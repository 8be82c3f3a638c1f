import { expect, test } from "vitest";
import { decodeNpy, encodeNpy } from "../../src/output/npy.js";

// What numpy.save wrote for [[6i, 1 + 7i, 2 + 8i], [3 + 9i, 4 + 10i, 5 + 11i]].
const SAVED = {
  complex128:
    "k05VTVBZAQB2AHsnZGVzY3InOiAnPGMxNicsICdmb3J0cmFuX29yZGVyJzogRmFsc2UsICdzaGFwZSc6ICgyLCAzKSwgfSAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgIAoAAAAAAAAAAAAAAAAAABhAAAAAAAAA8D8AAAAAAAAcQAAAAAAAAABAAAAAAAAAIEAAAAAAAAAIQAAAAAAAACJAAAAAAAAAEEAAAAAAAAAkQAAAAAAAABRAAAAAAAAAJkA=",
  "complex64, Fortran order":
    "k05VTVBZAQB2AHsnZGVzY3InOiAnPGM4JywgJ2ZvcnRyYW5fb3JkZXInOiBUcnVlLCAnc2hhcGUnOiAoMiwgMyksIH0gICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgIAoAAAAAAADAQAAAQEAAABBBAACAPwAA4EAAAIBAAAAgQQAAAEAAAABBAACgQAAAMEE=",
  "big-endian":
    "k05VTVBZAQB2AHsnZGVzY3InOiAnPmMxNicsICdmb3J0cmFuX29yZGVyJzogRmFsc2UsICdzaGFwZSc6ICgyLCAzKSwgfSAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgIAoAAAAAAAAAAEAYAAAAAAAAP/AAAAAAAABAHAAAAAAAAEAAAAAAAAAAQCAAAAAAAABACAAAAAAAAEAiAAAAAAAAQBAAAAAAAABAJAAAAAAAAEAUAAAAAAAAQCYAAAAAAAA=",
};
const VALUES = Float64Array.of(0, 6, 1, 7, 2, 8, 3, 9, 4, 10, 5, 11);

test.each(Object.keys(SAVED))("NumPy's %s is read", (kind) => {
  expect(decodeNpy(Buffer.from(SAVED[kind], "base64"), "a.npy")).toEqual({
    shape: [2, 3],
    complex: true,
    data: VALUES,
  });
});

test("what is written equals NumPy's file, byte for byte", () => {
  expect(Buffer.from(encodeNpy(VALUES, "complex128", [2, 3])).toString("base64")).toBe(SAVED.complex128);
});

test("every cut file is refused by name", () => {
  const bytes = Buffer.from(SAVED.complex128, "base64");
  for (let length = 0; length < bytes.length; length++) {
    expect(() => decodeNpy(bytes.subarray(0, length), "a.npy")).toThrow(/^a\.npy: /);
  }
});
