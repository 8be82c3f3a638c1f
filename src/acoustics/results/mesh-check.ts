// How far the outputs of a case move when each panel is split in four.

import type { Change, Entry, MeshCheck, Result } from "../../case/result.js";
import { abs, type Complex, subtract } from "../../linalg/complex.js";

type Value = Complex | number | null;

const UNITS: Record<Change["output"], Change["unit"]> = {
  points: "relative",
  soundPressureLevel: "dB",
  hrtf: "relative",
  farField: "relative",
  targetStrength: "dB",
  directivityIndex: "dB",
  radiatedPower: "relative",
  absorbedPower: "relative",
  transmissionLoss: "dB",
  scatteringCrossSection: "relative",
  spinorama: "dB",
  impedance: "relative",
  radiationImpedance: "relative",
};

/** `finer` holds the same entries as `result`, from `prepare(input, { finer: true })`. */
export function compareResults(result: Result, finer: Result): MeshCheck {
  const changes = (Object.keys(UNITS) as Change["output"][]).flatMap((output): Change[] => {
    const unit = UNITS[output];
    const byEntry = result.results.map((entry, index) =>
      movement(valuesOf(entry, output), valuesOf(finer.results[index], output), unit),
    );
    const worst = byEntry.reduce<number>(
      (best, moved, index) => ((moved ?? -1) > (byEntry[best] ?? -1) ? index : best),
      0,
    );
    const largest = byEntry[worst];
    const { frequency, source } = result.results[worst];
    return largest === null ? [] : [{ output, unit, largest, frequency, source, byEntry }];
  });
  return { panels: finer.panels, converged: finer.results.every(({ converged }) => converged), changes };
}

function valuesOf(entry: Entry, output: Change["output"]): Value[] {
  if (output === "spinorama") return Object.values(entry.spinorama ?? {});
  if (output === "impedance" || output === "radiationImpedance") return [entry.driver?.[output] ?? null];
  const values = entry[output] ?? [];
  return typeof values === "number" ? [values] : values;
}

/** Of levels, the largest change. Of the rest, the norm of the change over that of the values. */
function movement(before: Value[], after: Value[], unit: Change["unit"]): number | null {
  const complex = (value: Complex | number): Complex => (typeof value === "number" ? [value, 0] : value);
  let [pairs, largest, change, sizeBefore, sizeAfter] = [0, 0, 0, 0, 0];
  for (const [index, old] of before.entries()) {
    const now = after[index] ?? null;
    if (old === null || now === null) continue;
    const moved = abs(subtract(complex(now), complex(old)));
    pairs++;
    largest = Math.max(largest, moved);
    change += moved ** 2;
    sizeBefore += abs(complex(old)) ** 2;
    sizeAfter += abs(complex(now)) ** 2;
  }
  if (pairs === 0) return null;
  return unit === "dB" ? largest : change && Math.sqrt(change / (sizeAfter || sizeBefore));
}
