// The files that crossover programs read: ZMA for an impedance, and FRD for a level and its phase. Each is ASCII with
// three columns, at rising frequencies, and its phases are for the time factor e^{+iωt} whatever the case's.
import { labelsOf } from "../case/entries.js";
import type { Entry } from "../case/result.js";
import { abs, type Complex } from "../linalg/complex.js";
import { formatNumber } from "../mesh/describe.js";
import type { LazyResult } from "./chunks.js";
import type { OutputFile } from "./files.js";

type Kept = Pick<Entry, "frequency" | "converged" | "driver" | "polars">;

const FOLDERS = { horizontal: "hor", vertical: "ver" } as const;
/** The level of an exact null is written as this many decibels, since no reader takes −∞. */
const SILENCE = -300;
const LONGEST_NAME = 60;

/** Returns a name for each label that is one plain part of a path on every system, and differs from the others. */
export function fileNamesOf(labels: readonly { name?: string }[]): string[] {
  const taken = new Set<string>();
  return labels.map(({ name = "" }, index) => {
    const letters = [...name.normalize().replace(/[^\p{L}\p{N} _()+-]/gu, "_")].slice(0, LONGEST_NAME);
    let plain = letters.join("").trim().replace(/^-/, "_") || `source${index}`;
    if (/^(con|prn|aux|nul|(com|lpt)\p{N})$/iu.test(plain)) plain += "_";
    while (taken.has(plain.toLowerCase())) plain += "_";
    taken.add(plain.toLowerCase());
    return plain;
  });
}

/** A passive radiator has no terminals, so it has no files: its sound is part of that of the other drivers. */
export function* crossoverFiles(result: LazyResult): Generator<OutputFile> {
  const { drivers, speaker, referencePressure } = result;
  if (!drivers && !speaker) return;
  const labels = labelsOf(result);
  const names = fileNamesOf(labels.length > 0 ? labels : [{ name: "speaker" }]);
  const byFrequency = names.map(() => new Map<number, Kept>());
  for (const { frequency, source, converged, driver, polars } of result.results)
    byFrequency[source].set(frequency, { frequency, converged, driver, polars });
  const level = (p: Complex): string =>
    Math.max(SILENCE, 20 * Math.log10(abs(p) / Math.SQRT2 / referencePressure)).toFixed(4);
  for (const [source, name] of names.entries()) {
    const { kind, voltage } = drivers?.[source] ?? {};
    if (kind === "passive") continue;
    const entries = [...byFrequency[source].values()].sort((a, b) => a.frequency - b.frequency);
    if (kind === "motor") {
      const chunks = linesOf(result, entries, {
        comments: ["helmbem: electrical impedance", "Hz ohms degrees"],
        pick: ({ driver }) => driver?.impedance,
        size: (z) => abs(z).toFixed(5),
      });
      yield { name: `speaker/${name}.zma`, chunks };
    }
    const drive = kind ? (voltage ? ` for ${voltage} V` : " for 1 m/s") : "";
    for (const circle of ["horizontal", "vertical"] as const) {
      for (const [at, angle] of speaker?.angles.entries() ?? []) {
        const pick = ({ polars }: Kept): Complex | null | undefined => polars?.[circle][at];
        if (!entries.some(pick)) continue;
        const comments = [
          `helmbem: ${circle} ${angle} degrees${drive}, taken at ${speaker?.distance} m and referred to 1 m`,
          "Hz dB degrees",
        ];
        const chunks = linesOf(result, entries, { comments, pick, size: level });
        yield { name: `speaker/${FOLDERS[circle]}/${name} ${angle}.frd`, chunks };
      }
    }
  }
}

interface Curve {
  comments: string[];
  pick(entry: Kept): Complex | null | undefined;
  size(value: Complex): string;
}

/** These formats cannot mark a row, so a frequency that did not converge is left out, and named in a comment. */
function* linesOf({ timeConvention }: LazyResult, entries: Kept[], curve: Curve): Generator<string> {
  const failed = entries.filter(({ converged }) => !converged).map(({ frequency }) => hertz(frequency));
  const [title, columns] = curve.comments;
  yield `* ${title}\r\n`;
  if (failed.length > 0) yield `* Left out, since the solve did not converge: ${failed.join(" Hz, ")} Hz\r\n`;
  yield `* ${columns}\r\n`;
  for (const entry of entries) {
    const value = entry.converged && curve.pick(entry);
    if (!value) continue;
    const degrees = ((timeConvention === "+iwt" ? 180 : -180) / Math.PI) * Math.atan2(value[1], value[0]);
    yield `${hertz(entry.frequency)} ${curve.size(value)} ${degrees.toFixed(3)}\r\n`;
  }
}

function hertz(frequency: number): string {
  return formatNumber(frequency, 10);
}
