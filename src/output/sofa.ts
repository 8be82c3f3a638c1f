// Head-related transfer functions as a SOFA file (AES69). Its time factor is e^{+iωt}.
import manifest from "../../package.json" with { type: "json" };
import { printable } from "../base/text.js";
import type { Result } from "../case/result.js";
import { length, minus, type Vector3 } from "../linalg/vector3.js";
import type { Chunks, LazyResult } from "./chunks.js";
import { netCdfChunks, type Variable } from "./hdf5/netcdf.js";

type Head = Pick<Result, "sources" | "headCentre">;

/** How far, in metres, libmysofa lets an ear lie from where SOFA's axes put it. */
const EAR_SLACK = 0.02;
/** Of a step: frequencies that were typed with a few decimals still form a series. */
const STEP_SLACK = 1e-4;
const TITLE_LENGTH = 200;

function ascending(frequencies: Iterable<number>): number[] {
  return [...new Set(frequencies)].sort((a, b) => a - b);
}

/** Whether ascending frequencies are f, 2f, 3f and so on: the bins of a discrete Fourier transform. */
function isSeries(frequencies: number[]): boolean {
  const step = frequencies[frequencies.length - 1] / frequencies.length;
  return frequencies.length > 1 && frequencies.every((f, at) => Math.abs(f / step - at - 1) < STEP_SLACK);
}

function earsOf({ sources, headCentre }: Head): Vector3[] {
  return sources.flatMap((ear) =>
    ear.type === "point" && headCentre ? [minus(ear.position, headCentre)] : [],
  );
}

/** What will keep programs that are built on libmysofa from taking the file. */
export function sofaWarnings(head: Head, frequencies: number[]): string[] {
  if (!head.headCentre) return [];
  const ears = earsOf(head);
  const [left, right] = ears;
  const offsets = right ? [left[0], left[2], right[0], right[2], left[1] + right[1]] : [];
  return [
    !isSeries(ascending(frequencies)) &&
      "hrtf.sofa holds spectra, which libmysofa does not read. For impulse responses, solve at f, 2f, 3f and so on.",
    !right && "hrtf.sofa has one ear, and libmysofa takes only two.",
    right &&
      (left[1] < 0 || offsets.some((offset) => Math.abs(offset) >= EAR_SLACK)) &&
      "hrtf.sofa keeps the axes of the mesh, and libmysofa will refuse its ears. SOFA has the nose at +x, the top at +z, and the left and right ears at +y and −y from the centre.",
  ].filter((warning) => typeof warning === "string");
}

/** Azimuth and elevation in degrees, and distance. */
function spherical(vector: Vector3): number[] {
  const [x, y, z] = vector;
  const [azimuth, elevation] = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))].map(
    (a) => (a * 180) / Math.PI,
  );
  return [(azimuth + 360) % 360, elevation, length(vector)];
}

/** Indexed by point, ear and frequency. Points inside the head are left out. */
interface Spectra {
  points: number[];
  re: Float64Array;
  im: Float64Array;
}

function spectraOf(result: LazyResult, frequencies: number[]): Spectra {
  const [{ hrtf = [] }] = result.results;
  const points = hrtf.flatMap((ratio, point) => (ratio ? [point] : []));
  const [ears, bins] = [result.sources.length, frequencies.length];
  const [re, im] = [0, 1].map(() => new Float64Array(points.length * ears * bins));
  const sign = result.timeConvention === "+iwt" ? 1 : -1;
  for (const entry of result.results) {
    const bin = frequencies.indexOf(entry.frequency);
    for (const [row, point] of points.entries()) {
      const [real, imaginary] = entry.hrtf?.[point] ?? [Number.NaN, Number.NaN];
      const at = (row * ears + entry.source) * bins + bin;
      re[at] = real;
      im[at] = sign * imaginary;
    }
  }
  return { points, re, im };
}

/**
 * h[n] = (1/N) Σ H_k e^{2πik(n − delay)/N} over N = 2K bins, with H_{−k} = H_k*. H_0 is taken as |H_1|, and
 * H_K loses its imaginary part, as the last bin of a real signal must.
 */
function impulseResponses({ re, im }: Spectra, K: number, delay: number): Float64Array {
  const N = 2 * K;
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
    new Float64Array(N).map((_, n) => wave((2 * Math.PI * n) / N)),
  );
  const h = new Float64Array(2 * re.length);
  for (let first = 0; first < re.length; first += K) {
    const constant = Math.hypot(re[first], im[first]);
    for (let n = 0; n < N; n++) {
      let sum = constant + re[first + K - 1] * (n % 2 ? -1 : 1);
      for (let at = first, turn = n; at < first + K - 1; at++) {
        sum += 2 * (re[at] * cosines[turn] - im[at] * sines[turn]);
        turn += turn + n < N ? n : n - N;
      }
      h[2 * first + ((n + delay) % N)] = sum / N;
    }
  }
  return h;
}

function variable(
  dimensions: string,
  values: ArrayLike<number>,
  attributes?: Record<string, string>,
): Variable {
  const numbers = values instanceof Float64Array ? values : Float64Array.from(values);
  return { dimensions: [...dimensions], values: numbers, attributes };
}

/** Impulse responses if the frequencies allow them, and otherwise the spectra as they are. */
export function* sofaChunks(result: LazyResult, title = ""): Chunks {
  const solved = Array.from(result.results, ({ frequency, converged }) => ({ frequency, converged }));
  const frequencies = ascending(solved.map(({ frequency }) => frequency));
  const spectra = spectraOf(result, frequencies);
  const bins = frequencies.length;
  const timed = isSeries(frequencies);
  // Sound reaches the nearer ear before the centre, so a quarter of the length is put before time zero.
  const delay = Math.floor(bins / 2);
  const ears = earsOf(result);
  const places = spectra.points.map((point) => minus(result.positions[point], result.headCentre as Vector3));
  const cartesian = { Type: "cartesian", Units: "metre" };
  const data: Record<string, Variable> = timed
    ? {
        "Data.IR": variable("MRN", impulseResponses(spectra, bins, delay)),
        "Data.SamplingRate": variable("I", [2 * frequencies[bins - 1]], { Units: "hertz" }),
        "Data.Delay": variable("IR", new Float64Array(ears.length)),
      }
    : {
        N: variable("N", frequencies, { LongName: "frequency", Units: "hertz" }),
        "Data.Real": variable("MRN", spectra.re),
        "Data.Imag": variable("MRN", spectra.im),
      };
  const remarks = [
    "Computed by the boundary-element method, and divided by the free field at the centre of the head.",
    timed && `Every response is delayed by ${delay} samples.`,
    solved.some(({ converged }) => !converged) && "SOME FREQUENCIES DID NOT CONVERGE.",
  ];
  const now = new Date().toISOString().slice(0, 19).replace("T", " ");
  yield* netCdfChunks({
    attributes: {
      Conventions: "SOFA",
      Version: "1.0",
      SOFAConventions: timed ? "SimpleFreeFieldHRIR" : "SimpleFreeFieldHRTF",
      SOFAConventionsVersion: "1.0",
      DataType: timed ? "FIR" : "TF",
      RoomType: "free field",
      Title: printable(title, TITLE_LENGTH),
      Comment: remarks.filter(Boolean).join(" "),
      License: "No license provided, ask the author for permission",
      ...{ APIName: "helmbem", APIVersion: manifest.version, DateCreated: now, DateModified: now },
      ...{ AuthorContact: "", Organization: "", DatabaseName: "", ListenerShortName: "" },
    },
    dimensions: { I: 1, C: 3, R: ears.length, E: 1, N: timed ? 2 * bins : bins, M: places.length },
    variables: {
      ListenerPosition: variable("IC", [0, 0, 0], cartesian),
      ListenerUp: variable("IC", [0, 0, 1]),
      ListenerView: variable("IC", [1, 0, 0], cartesian),
      ReceiverPosition: variable("RCI", ears.flat(), cartesian),
      SourcePosition: variable("MC", places.flatMap(spherical), {
        Type: "spherical",
        Units: "degree, degree, metre",
      }),
      EmitterPosition: variable("ECI", [0, 0, 0], cartesian),
      ...data,
    },
  });
}
