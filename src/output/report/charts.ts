// The few numbers of each entry that are plotted against frequency.

import type { Job } from "../../acoustics/model/prepare.js";
import { errorInDecibels } from "../../case/entries.js";
import type { Expanded } from "../../case/point-sets.js";
import type { Entry } from "../../case/result.js";
import { abs } from "../../linalg/complex.js";
import { vectorAt } from "../../linalg/vector3.js";
import { formatNumber } from "../../mesh/describe.js";
import type { Outcome, Sample } from "./data.js";
import { principalPoints } from "./head.js";
import { type Curves, circleLevels, loudspeakerCurves } from "./loudspeaker.js";
import { spread } from "./spread.js";

const MOST_SERIES = 6;
/** A map has fewer pixels across than this many frequencies. */
const MOST_MAPPED = 1000;

/** "dB re 20 µPa". */
export function levelUnit(referencePressure: number): string {
  return `dB re ${formatNumber(referencePressure * 1e6)} µPa`;
}

export function tripleLabel(triple: readonly number[]): string {
  return `(${triple.map((value) => formatNumber(Math.abs(value) < 1e-12 ? 0 : value)).join(", ")})`;
}

/** Single points first, then some of the first line, arc or sphere. Planes are seen as slices. */
export function chosenOf({ coordinates, sets }: Expanded, unit: string): { index: number; label: string }[] {
  const lists = sets.filter(({ type }) => type === "list");
  const others = sets.filter(({ type }) => type !== "list" && type !== "plane");
  return (lists.length > 0 ? lists : others.slice(0, 1))
    .flatMap(({ type, first, count, name, angles }) => {
      const taken = Math.min(count, MOST_SERIES);
      return Array.from({ length: taken }, (_, each) => {
        const within = type === "list" ? each : Math.floor((each * count) / taken);
        const place = angles
          ? `${formatNumber(angles[within])}°`
          : tripleLabel(vectorAt(coordinates, first + within)) + unit;
        return { index: first + within, label: name ? `${name} ${place}` : place };
      });
    })
    .slice(0, MOST_SERIES);
}

type Value = number | null | undefined;

export interface Plotter extends Pick<Outcome, "charts" | "drivers" | "angles"> {
  sampleOf(entry: Entry): Sample;
}

export function plotterOf(job: Job): Plotter {
  const { model, outputs } = job;
  const points =
    model.headCentre && outputs.regions.length > MOST_SERIES
      ? principalPoints(job)
      : chosenOf(outputs.points, " m");
  const directions = outputs.backscatter
    ? [{ index: 0, label: "backscatter" }]
    : chosenOf(outputs.directions, "");
  const total = [{ index: 0, label: "total" }];
  const tenLog = (value: Value, unit: number): Value =>
    value && value > 0 ? 10 * Math.log10(value / unit) : null;
  const table: [string, string, typeof points, (entry: Entry, index: number) => Value][] = [
    ["Transmission loss", "dB", total, (entry) => entry.transmissionLoss],
    ["Target strength", "dB re 1 m²", directions, (entry, index) => entry.targetStrength?.[index]],
    ["HRTF", "dB", points, (entry, index) => tenLog(abs(entry.hrtf?.[index] ?? [0, 0]) ** 2, 1)],
    [
      "Sound pressure level",
      levelUnit(outputs.referencePressure),
      points,
      (entry, index) => entry.soundPressureLevel[index],
    ],
    ["Directivity index", "dB", directions, (entry, index) => entry.directivityIndex?.[index]],
    ["Radiated power", "dB re 1 pW", total, (entry) => tenLog(entry.radiatedPower, 1e-12)],
    ["Absorbed power", "dB re 1 pW", total, (entry) => tenLog(entry.absorbedPower, 1e-12)],
    ["Scattering cross-section", "dB re 1 m²", total, (entry) => tenLog(entry.scatteringCrossSection, 1)],
    ["Estimated error", "dB", total, ({ estimatedError: error }) => error && errorInDecibels(error)],
  ];
  const curves: Curves[] = [
    ...loudspeakerCurves(job, levelUnit(outputs.referencePressure)),
    ...table.map(([name, unit, series, read]) => ({
      ...{ name, unit, series: series.map(({ label }) => label) },
      read: (entry: Entry) => series.map(({ index }) => read(entry, index)),
    })),
  ];
  const rounded = (value: Value): number | null =>
    typeof value === "number" ? Number(value.toPrecision(6)) : null;
  const mapped = new Set(
    spread(
      job.frequencies.toSorted((a, b) => a - b),
      MOST_MAPPED,
    ),
  );
  return {
    charts: curves.map(({ read, ...chart }) => chart),
    drivers: model.drivers?.map(({ name, kind, voltage }) => ({ name, kind, voltage })),
    angles: outputs.speaker?.summary.angles,
    sampleOf: (entry) => ({
      frequency: entry.frequency,
      source: entry.source,
      converged: entry.converged,
      values: curves.map(({ series, read }) => {
        const values = read(entry);
        return series.map((_, line) => rounded(values[line]));
      }),
      ...(entry.polars &&
        mapped.has(entry.frequency) && { circles: circleLevels(entry, outputs.referencePressure) }),
    }),
  };
}
