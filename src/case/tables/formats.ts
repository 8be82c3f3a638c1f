// A file's name or its first bytes may say what it holds, before any heading does.
import { InputError } from "../../base/errors.js";
import { LEVEL, type Quantity, TAKEN, unitPhrase } from "./quantities.js";

const SAVE_AS_CSV = "Save the sheet as CSV, and name that file.";
const EXPORT = "Export its numbers as CSV, and name that file.";

/** Each row has the first bytes of a format, its name and the cure. */
const SIGNATURES: [string, string, string][] = [
  ["PK\u0003\u0004", "a spreadsheet or another zipped file (.xlsx, .ods, .numbers, .npz)", SAVE_AS_CSV],
  ["\u00d0\u00cf\u0011\u00e0", "an Excel workbook", SAVE_AS_CSV],
  ["<", "XML or HTML", SAVE_AS_CSV],
  ["MATLAB ", "a MATLAB file", EXPORT],
  ["\u0093NUMPY", "a NumPy array", EXPORT],
  ["\u0089HDF", "an HDF5 file", EXPORT],
  ["RIFF", "a sound file", "Give its spectrum as CSV."],
  ["%PDF", "a PDF document", EXPORT],
  ["\u001f\u008b", "compressed", "Unpack it first."],
];

/** Each row has the extensions of a text format, what it holds and the cure. */
const EXTENSIONS: [RegExp, string, string][] = [
  [/^(frd|spl)$/, "sound pressure levels in decibels", `They are a loudspeaker's output. ${LEVEL.cure}`],
  [/^(cal|mic)$/, "a microphone's calibration in decibels", LEVEL.cure],
  [/^s\dp$/, "Touchstone's scattering parameters", EXPORT],
  [/^(unv|uff)$/, "Universal File datasets", EXPORT],
];

/**
 * Refuses a file that cannot give `wanted`, and returns whether it is a ZMA file. That holds an impedance as hertz,
 * magnitude and phase in degrees, always with the time factor e^{+iωt}.
 */
export function checkFormat(bytes: Uint8Array, name: string, wanted: Quantity): { zma: boolean } {
  const head = String.fromCharCode(...bytes.subarray(0, 16));
  const [, format, advice] = SIGNATURES.find(([signature]) => head.startsWith(signature)) ?? [];
  if (format) throw new InputError(`${name}: this is ${format}, not a text table. ${advice}`);
  // Windows hides the ".txt" that an editor adds.
  const extension = /\.(\w+?)(?:\.txt)?$/i.exec(name)?.[1].toLowerCase() ?? "";
  const takes = `but the key takes ${TAKEN[wanted].noun}, ${unitPhrase(wanted)}`;
  const [, holds, cure] = EXTENSIONS.find(([pattern]) => pattern.test(extension)) ?? [];
  if (holds) throw new InputError(`${name}: a .${extension} file holds ${holds}, ${takes}. ${cure}`);
  const zma = extension === "zma";
  if (zma && wanted !== "impedance")
    throw new InputError(`${name}: a .zma file holds an impedance, ${takes}. ${TAKEN.impedance.cure}`);
  return { zma };
}
