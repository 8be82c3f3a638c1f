// A folder as the store of a sweep: what it lacks, and how each frequency is saved as it ends.
import manifest from "../../../package.json" with { type: "json" };
import type { SurfaceSolution } from "../../acoustics/equations/surface.js";
import type { Outputs } from "../../acoustics/model/outputs.js";
import { type Store, Sweep, type SweepOptions } from "../../acoustics/sweep.js";
import type { Backend, BackendName } from "../../backends/backend.js";
import { freeMemory } from "../../base/memory.js";
import { claim } from "./claims.js";
import type { Run } from "./folder.js";
import { fingerprint } from "./physics.js";
import {
  type About,
  COARSER,
  loadPiece,
  type Piece,
  SETTINGS,
  type Settings,
  savePiece,
  saveValues,
} from "./pieces.js";

/** A run, with its field points and directions made ready. */
export type ReadyRun = Run & { outputs: Outputs };

/** A run on an open back end. */
export type ActiveRun = ReadyRun & { sweep: Sweep };

/** The entries of a run never carry surface values, since its pieces hold those. */
export function activate(run: ReadyRun, options: SweepOptions): ActiveRun {
  return { ...run, sweep: new Sweep(run, { ...options, surface: false }) };
}

export interface StoreOptions extends SweepOptions {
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

export function isInterpolated({ fields }: About): boolean {
  return fields.some(({ interpolation }) => interpolation);
}

/** Tells whether a piece was solved, or was interpolated as closely as the run asks. */
export function isCloseEnough({ fields }: About, { interpolate = 0 }: Run): boolean {
  return fields.every(({ interpolation }) => !interpolation || interpolation.tolerance <= interpolate);
}

/** What would solve a frequency, as far as that is known: the name of its back end, and the bytes that it may take. */
export interface Solver {
  backend?: BackendName;
  memory?: number;
}

export function solverOf(backend: Backend): Required<Solver> {
  return { backend: backend.name, memory: freeMemory(backend) };
}

/** A piece that fell short for lack of memory is tried again with this many times as much. What is free wavers by less. */
const MORE_MEMORY = 1.5;

/**
 * Whether solving again would be waste: the piece is as exact as is asked, or it failed on these very settings.
 * Another back end or method is no reason to solve a good piece again.
 */
function isSettled(about: About, settings: Settings, { backend, memory = 0 }: Solver): boolean {
  if (memory > MORE_MEMORY * (about.memory ?? Infinity)) return false;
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

/** Reads and checks every piece. */
export function lackingIn(run: Run, wanted: number[], options: Settings, solver: Solver = {}): Lacking {
  const lacking: Lacking = { frequencies: [], damaged: [] };
  for (const frequency of new Set(wanted)) {
    const piece = loadPiece(run, frequency);
    if (
      typeof piece !== "string" &&
      isCloseEnough(piece.about, run) &&
      isSettled(piece.about, settingsOf(options), solver)
    )
      continue;
    lacking.frequencies.push(frequency);
    if (piece === "damaged" || piece === "foreign") lacking.damaged.push(frequency);
  }
  return lacking;
}

/** The fingerprint of all that the entries of a solution depend on. */
export function valuesKey({ model, outputs }: ReadyRun, { id }: About): string {
  const { points, directions, backscatter, referencePressure } = outputs;
  const places = [
    points.coordinates,
    directions.coordinates,
    backscatter,
    model.headCentre,
    model.drivers,
    outputs.speaker?.summary,
    outputs.ends,
  ];
  return fingerprint([id, places, referencePressure, model.timeConvention, model.accuracy, manifest.version]);
}

/** A frequency that does not converge is saved too, with its mark. */
export function storeIn(run: ReadyRun, options: StoreOptions): Store {
  const { backend, reason, tolerance = backend.defaultTolerance } = options;
  const settings = settingsOf(options);
  const solver = solverOf(backend);
  const plan = run.interpolate && { plan: fingerprint([run.frequencies, run.interpolate]) };
  const origin = () => ({
    backend: backend.name,
    device: backend.device,
    reason: backend.reason ?? reason,
    settings,
    tolerance,
    ...plan,
  });
  const settled = (frequency: number, shelf?: string): Piece | undefined => {
    const found = loadPiece({ ...run, shelf }, frequency);
    const isGood = typeof found !== "string" && isCloseEnough(found.about, run);
    return isGood && isSettled(found.about, settings, solver) ? found : undefined;
  };
  return {
    claim: (frequency, insist) => claim(run.folder, frequency, insist),
    has: (frequency) => settled(frequency) !== undefined,
    recall(frequency) {
      const piece = settled(frequency);
      if (!piece || isInterpolated(piece.about)) return undefined;
      const coarser = settled(frequency, COARSER)?.solution().fields as SurfaceSolution["coarser"];
      return { ...piece.solution(), coarser };
    },
    // What this same sweep solved is recalled in its turn instead, so that the sweep takes the same course again.
    inherited: () =>
      run.frequencies.filter((frequency) => {
        const about = settled(frequency)?.about;
        return about && !isInterpolated(about) && about.plan !== origin().plan;
      }),
    keep(solution) {
      const { coarser = [] } = solution;
      if (coarser.length > 0)
        savePiece({ ...run, shelf: COARSER }, { ...solution, fields: coarser }, origin());
      const wasCramped = solution.fields.some(({ limit }) => limit === "memory");
      const { about } = savePiece(run, solution, {
        ...origin(),
        ...(wasCramped && { memory: solver.memory }),
      });
      options.onSaved?.(about);
      return (entries) => saveValues(run.folder, entries, valuesKey(run, about));
    },
  };
}
