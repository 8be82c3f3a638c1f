// Head-related transfer functions as a SOFA file (AES69). Its time factor is e^{+iωt}.
import manifest from "../../package.json" with { type: "json" };
import { printable } from "../base/text.js";
import type { SofaOptions } from "../case/case.js";
import type { Result } from "../case/result.js";
import { equalised, solidAngles } from "../hrtf/diffuse-field.js";
import { impulseResponses, impulseWarnings } from "../hrtf/impulse.js";
import { ascending, headSpectra, isSeries } from "../hrtf/spectra.js";
import { length, minus, type Vector3 } from "../linalg/vector3.js";
import type { Chunks, LazyResult } from "./chunks.js";
import { netCdfChunks, type Variable } from "./hdf5/netcdf.js";

type Head = Pick<Result, "sources" | "headCentre"> & Partial<Pick<Result, "positions">>;

/** How far, in metres, libmysofa lets an ear lie from where SOFA's axes put it. */
const EAR_SLACK = 0.02;
/** A mean over the sphere is in doubt if some direction is further than this many degrees from every point. */
const WIDEST_GAP = 45;
const TITLE_LENGTH = 200;

function earsOf({ sources, headCentre }: Head): Vector3[] {
  return sources.flatMap((ear) =>
    ear.type === "point" && headCentre ? [minus(ear.position, headCentre)] : [],
  );
}

/** Tells what the options cannot give, and what will keep programs that are built on libmysofa from taking the file. */
export function sofaWarnings(
  head: Head,
  frequencies: number[],
  { samplingRate, diffuseField }: SofaOptions = {},
): string[] {
  const { headCentre, positions } = head;
  if (!headCentre) return [];
  const { gap = 0 } =
    diffuseField && positions ? solidAngles(positions.map((point) => minus(point, headCentre))) : {};
  const ears = earsOf(head);
  const [left, right] = ears;
  const offsets = right ? [left[0], left[2], right[0], right[2], left[1] + right[1]] : [];
  return [
    ...(samplingRate ? impulseWarnings(ascending(frequencies), samplingRate) : []),
    gap > WIDEST_GAP &&
      `The diffuse field is a mean over all directions, but some are ${Math.round(gap)}° from the nearest point, which stands in for them.`,
    !samplingRate &&
      !isSeries(ascending(frequencies)) &&
      "hrtf.sofa holds spectra, which libmysofa does not read. For impulse responses, solve at f, 2f, 3f and so on, or give a sampling rate.",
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

function variable(
  dimensions: string,
  values: ArrayLike<number>,
  attributes?: Record<string, string>,
): Variable {
  const numbers = values instanceof Float64Array ? values : Float64Array.from(values);
  return { dimensions: [...dimensions], values: numbers, attributes };
}

/** The file has impulse responses if a rate is given or the frequencies are a series, and otherwise the spectra. */
export function* sofaChunks(
  result: LazyResult,
  { title = "", samplingRate, diffuseField }: SofaOptions & { title?: string } = {},
): Chunks {
  const plain = headSpectra(result);
  const places = plain.points.map((point) => minus(result.positions[point], result.headCentre as Vector3));
  const spectra = diffuseField ? equalised(plain, places) : plain;
  const { frequencies } = spectra;
  const timed = samplingRate || isSeries(frequencies) ? impulseResponses(spectra, samplingRate) : undefined;
  const ears = earsOf(result);
  const cartesian = { Type: "cartesian", Units: "metre" };
  const data: Record<string, Variable> = timed
    ? {
        "Data.IR": variable("MRN", timed.samples),
        "Data.SamplingRate": variable("I", [timed.samplingRate], { Units: "hertz" }),
        "Data.Delay": variable("IR", new Float64Array(ears.length)),
      }
    : {
        N: variable("N", frequencies, { LongName: "frequency", Units: "hertz" }),
        "Data.Real": variable("MRN", spectra.re),
        "Data.Imag": variable("MRN", spectra.im),
      };
  const remarks = [
    "Computed by the boundary-element method, and divided by the free field at the centre of the head.",
    timed && `Every response is delayed by ${timed.delay} samples.`,
    diffuseField && "Diffuse-field equalised, by one filter of minimum phase for all ears.",
    ...(samplingRate ? impulseWarnings(frequencies, samplingRate) : []),
    Array.from(result.results, ({ converged }) => converged).includes(false) &&
      "SOME FREQUENCIES DID NOT CONVERGE.",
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
    dimensions: {
      I: 1,
      C: 3,
      R: ears.length,
      E: 1,
      N: timed?.length ?? frequencies.length,
      M: places.length,
    },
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
