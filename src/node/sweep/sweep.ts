// Solves what a folder lacks, one frequency at a time, and saves each as it ends.
import manifest from "../../../package.json" with { type: "json" };
import { solveFrequency } from "../../acoustics/equations/surface.js";
import type { Outputs } from "../../acoustics/model/outputs.js";
import { evaluate } from "../../acoustics/results/evaluate.js";
import { type Control, checkpoint, portion } from "../../base/progress.js";
import { formatNumber } from "../../mesh/describe.js";
import type { OperatorOptions } from "../../operators/operator.js";
import type { SystemOptions } from "../../operators/solve.js";
import { claim } from "./claims.js";
import type { Run } from "./folder.js";
import { fingerprint } from "./physics.js";
import {
  type About,
  loadPiece,
  loadValues,
  type Piece,
  SETTINGS,
  type Settings,
  savePiece,
  saveValues,
  type Values,
} from "./pieces.js";
import type { Workload } from "./workload.js";

/** A run, with its field points and directions made ready. */
export type ReadyRun = Run & { outputs: Outputs };

export interface SweepOptions extends SystemOptions {
  /** Why the back end was taken. */
  reason?: string;
  /** Called when a frequency is safe on disk. */
  onSaved?: (about: About) => void;
}

export function settingsOf(options: Settings): Settings {
  return Object.fromEntries(SETTINGS.flatMap((key) => (options[key] ? [[key, options[key]]] : [])));
}

export function hasConverged({ fields }: About): boolean {
  return fields.every(({ converged }) => converged);
}

/**
 * Whether solving again would be waste: the piece is as exact as is asked, or it failed on these very settings.
 * Another back end or method is no reason to solve a good piece again.
 */
function isSettled(about: About, settings: Settings, backend?: string): boolean {
  if (!hasConverged(about))
    return (
      fingerprint(about.settings) === fingerprint(settings) && about.backend === (backend ?? about.backend)
    );
  const { residual, tolerance = about.tolerance, integrator = "auto" } = settings;
  return (
    about.tolerance <= tolerance &&
    (about.settings.integrator ?? "auto") === integrator &&
    (residual === undefined ||
      residual === about.settings.residual ||
      about.fields.every((field) => field.residual <= residual))
  );
}

export interface Lacking {
  /** To be solved: each once, in the order given. */
  frequencies: number[];
  /** Those of them whose files cannot be used. */
  damaged: number[];
}

/** Reads and checks every piece. `backend` is the name of the one that would solve, if that is known. */
export function lackingIn(run: Run, wanted: number[], options: Settings, backend?: string): Lacking {
  const lacking: Lacking = { frequencies: [], damaged: [] };
  for (const frequency of new Set(wanted)) {
    const piece = loadPiece(run, frequency);
    if (typeof piece !== "string" && isSettled(piece.about, settingsOf(options), backend)) continue;
    lacking.frequencies.push(frequency);
    if (piece === "damaged" || piece === "foreign") lacking.damaged.push(frequency);
  }
  return lacking;
}

/** The fingerprint of all that the entries of a solution depend on. */
export function valuesKey({ model, outputs }: ReadyRun, { id }: About): string {
  const { points, directions, backscatter, referencePressure } = outputs;
  const places = [points.coordinates, directions.coordinates, backscatter, model.headCentre];
  return fingerprint([id, places, referencePressure, model.timeConvention, manifest.version]);
}

/** The saved entries of a piece. They are evaluated and saved first if the case now asks for others. */
export async function valuesOf(run: ReadyRun, piece: Piece, options: OperatorOptions): Promise<Values> {
  const key = valuesKey(run, piece.about);
  const saved = loadValues(run.folder, piece.about.frequency, key);
  if (saved) return saved;
  const entries = await evaluate(run.model, piece.solution(), run.outputs, { ...options, surface: false });
  return saveValues(run.folder, entries, key);
}

async function solvePiece(run: ReadyRun, frequency: number, options: SweepOptions): Promise<void> {
  const { backend, reason, tolerance = backend.defaultTolerance } = options;
  const settings = settingsOf(options);
  const found = loadPiece(run, frequency);
  if (typeof found !== "string" && isSettled(found.about, settings, backend.name)) return;
  const points = run.outputs.regions.length;
  const solving = Math.max(0.1, 0.98 - points / (points + 2 * run.model.roles.length));
  const solution = await solveFrequency(run.model, frequency, {
    ...options,
    ...portion(options, 0, solving),
  });
  const piece = savePiece(run, solution, {
    backend: backend.name,
    device: backend.device,
    reason,
    settings,
    tolerance,
  });
  options.onSaved?.(piece.about);
  await valuesOf(run, piece, { ...options, ...portion(options, solving, 1) });
}

function labelled({ signal, onProgress }: Control, frequency: number): Control {
  const label = `${formatNumber(frequency, 7)} Hz`;
  return {
    signal,
    onProgress:
      onProgress && (({ stage, fraction }) => onProgress({ stage: `${label}, ${stage}`, fraction })),
  };
}

/** One that does not converge is saved with its mark, and the rest go on. Progress is weighed by cost. */
export async function sweep(
  run: ReadyRun,
  { frequencies, costOf }: Workload,
  options: SweepOptions,
): Promise<void> {
  const total = frequencies.reduce((sum, frequency) => sum + costOf(frequency), 0);
  const left = new Set(frequencies);
  let done = 0;
  // What another process has claimed is left to the end. If it is still missing then, that process may be stuck.
  for (const insist of [false, true]) {
    for (const frequency of left) {
      const control = labelled(portion(options, done / total, (done + costOf(frequency)) / total), frequency);
      await checkpoint(control, "preparing", 0);
      const release = claim(run.folder, frequency, insist);
      if (!release) continue;
      await solvePiece(run, frequency, { ...options, ...control }).finally(release);
      left.delete(frequency);
      done += costOf(frequency);
    }
  }
}
