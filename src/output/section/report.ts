// The report of a cross-section: the page of a 3D case, filled from a 2D solve.
import { checkpoint, portion } from "../../base/progress.js";
import { counted } from "../../base/text.js";
import { angleOf, decibels, errorInDecibels } from "../../case/entries.js";
import type { Entry, Result, SetLayout } from "../../case/result.js";
import { abs, type Complex } from "../../linalg/complex.js";
import { formatNumber } from "../../mesh/describe.js";
import { listDirections } from "../../planar/places.js";
import type { SectionCase } from "../../planar/section/case.js";
import { farFieldOf } from "../../planar/section/far-field.js";
import type { FrequencySolution } from "../../planar/section/frequency.js";
import { type SectionOptions, solveKeeping } from "../../planar/section/index.js";
import { Tally } from "../accuracy.js";
import { caseText } from "../report/case-text.js";
import { chosenOf, levelUnit } from "../report/charts.js";
import type { Picture, Polar, Report } from "../report/data.js";
import { MOST_FREQUENCIES, MOST_SOURCES, pageOf } from "../report/index.js";
import { polarOf } from "../report/polars.js";
import { spread } from "../report/spread.js";
import { frameOf, isAffordable, sceneOf, slicesOf } from "./picture.js";

const ALL_ROUND = { type: "arc", count: 720, name: "far field of the body" } as const;

/** The far field's level is that of f/√r at 1 m. */
function farLevels(values: (Complex | null)[], { referencePressure }: Result): (number | null)[] {
  return values.map((f) => f && decibels(abs(f) / Math.SQRT2 / referencePressure));
}

function curvesOf(result: Result, sources: number[]): Pick<Report, "charts" | "samples"> {
  const unit = levelUnit(result.referencePressure);
  const labelled = (places: number[][], sets: SetLayout[], unit: string) =>
    chosenOf({ coordinates: Float64Array.from(places.flat()), sets }, unit).map(({ index, label }) => ({
      index,
      label: label.replace(/, 0\)( m)?$/, ")$1"),
    }));
  const points = labelled(result.positions, result.pointSets, " m");
  const directions =
    result.directions.length > 0
      ? labelled(result.directions, result.directionSets, "")
      : [{ index: 0, label: "backscatter" }];
  const valuesOf = ({ soundPressureLevel, farField, estimatedError: error }: Entry) => [
    points.map(({ index }) => soundPressureLevel[index]),
    farLevels(
      directions.map(({ index }) => farField[index] ?? null),
      result,
    ),
    [(error && errorInDecibels(error)) ?? null],
  ];
  return {
    charts: [
      { name: "Sound pressure level", unit, series: points.map(({ label }) => label) },
      { name: "Far-field level at 1 m", unit, series: directions.map(({ label }) => label) },
      { name: "Estimated error", unit: "dB", series: ["total"] },
    ],
    samples: result.results
      .filter(({ source }) => sources.includes(source))
      .sort((a, b) => a.frequency - b.frequency)
      .map((entry) => {
        const { frequency, source, converged } = entry;
        return { frequency, source, converged, values: valuesOf(entry) };
      }),
  };
}

function polarsOf(result: Result, { equations, fields }: FrequencySolution, source: number): Polar[] {
  const { section, frequency } = equations;
  const entries = result.results.filter((entry) => entry.frequency === frequency).slice(0, fields.length);
  const unit = levelUnit(result.referencePressure);
  const far = `Far-field level at 1 m (${unit})`;
  const polars = [
    ...result.directionSets.flatMap((set) => polarOf(set, far, farLevels(entries[source].farField, result))),
    ...result.pointSets.flatMap((set) => polarOf(set, `Level (${unit})`, entries[source].soundPressureLevel)),
  ];
  if (section.side < 0) return polars;
  if (result.directions.length === 0) {
    const echoes = entries.flatMap(({ source, farField: [f = null] }) => {
      const angle = angleOf(result.sources[source]);
      return angle === undefined ? [] : [{ angle, f }];
    });
    const angles = echoes.sort((a, b) => a.angle - b.angle).map(({ angle }) => angle);
    const set = {
      type: "arc",
      name: "backscatter, by the wave's heading",
      first: 0,
      count: angles.length,
      angles,
    } as const;
    polars.push(
      ...polarOf(
        set,
        far,
        farLevels(
          echoes.map(({ f }) => f),
          result,
        ),
      ),
    );
  }
  const { points, sets } = listDirections(ALL_ROUND, "");
  const pattern = points.map((direction) =>
    section.mirrors.some(({ axis, side }) => side * direction[axis] < 0)
      ? null
      : farFieldOf(equations, fields[source].traces, direction),
  );
  const [whole] = polarOf(sets[0], far, farLevels(pattern, result));
  return [...polars, { ...whole, axes: ["+x", "+y"] } satisfies Polar].filter(({ levels }) =>
    levels.some(Number.isFinite),
  );
}

function factsOf(result: Result, { domain = "exterior" }: SectionCase, solved: number[]): Report["facts"] {
  const tally = new Tally();
  for (const entry of result.results) tally.add(entry);
  const [first, last] = [solved[0], solved[solved.length - 1]].map((frequency) => formatNumber(frequency, 6));
  return [
    ["Cross-section", `${counted(result.panels, "node")}, ${domain}`],
    ["Frequencies", solved.length === 1 ? `${first} Hz` : `${solved.length}, from ${first} to ${last} Hz`],
    ["Sources", result.sources.length > 0 ? String(result.sources.length) : "the edges"],
    ...tally.facts(),
  ];
}

const ascending = (frequencies: number[]): number[] => [...new Set(frequencies)].sort((a, b) => a - b);

/** Does as `solveSection`, and also gives the page of the report. `name` heads it if the case has no title. */
export async function solveSectionWithReport(
  input: SectionCase,
  { name, ...options }: SectionOptions & { name: string },
): Promise<{ result: Result; page: string }> {
  const kept = new Map<number, FrequencySolution>();
  let wanted: number[] | undefined;
  const result = await solveKeeping(input, { ...options, ...portion(options, 0, 0.7) }, (solution, all) => {
    wanted ??= spread(ascending(all).reverse(), MOST_FREQUENCIES);
    const { frequency } = solution.equations;
    if (wanted.includes(frequency)) kept.set(frequency, solution);
  });
  const solved = ascending(result.results.map(({ frequency }) => frequency));
  const highestFirst = [...kept].sort(([a], [b]) => b - a).map(([, solution]) => solution);
  const [{ equations, fields }] = highestFirst;
  const { section } = equations;
  const frame = frameOf(section, result);
  let count = highestFirst.length;
  while (
    count > 1 &&
    !isAffordable(
      spread(highestFirst, count).map((each) => each.equations),
      frame,
    )
  )
    count--;
  const pictured = spread(highestFirst, count).reverse();
  const sources = spread([...fields.keys()], MOST_SOURCES);
  const scene = sceneOf(section, frame, result);
  const surface = new Float32Array(2 * scene.panels).fill(Number.NaN);
  const pictures: Picture[] = [];
  for (const [index, solution] of pictured.entries()) {
    const { equations, fields } = solution;
    const slices = await slicesOf(
      equations,
      sources.map((source) => fields[source].traces),
      {
        frame,
        breathe: () => checkpoint(options, "drawing", 0.7 + (0.3 * index) / pictured.length),
      },
    );
    for (const [at, source] of sources.entries()) {
      pictures.push({
        ...{ frequency: equations.frequency, source, converged: !fields[source].doubt, surface },
        ...{ slices: [slices[at]], polars: polarsOf(result, solution, source) },
      });
    }
  }
  const page = pageOf({
    ...{ scene, sources, pictures, ...curvesOf(result, sources) },
    frequencies: pictured.map(({ equations }) => equations.frequency),
    title: input.title || name,
    facts: factsOf(result, input, solved),
    warnings: result.warnings,
    remarks: [],
    omissions: [
      pictured.length < solved.length &&
        `The field is pictured at ${pictured.length} of the ${solved.length} frequencies. The curves have them all.`,
      sources.length < fields.length && `${sources.length} of the ${fields.length} sources are shown.`,
    ].filter((text) => text !== false),
    caseText: caseText(input),
    referencePressure: result.referencePressure,
    timeConvention: result.timeConvention,
  });
  return { result, page };
}
