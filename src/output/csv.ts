// Tables as RFC 4180 has them: one row a value, and an empty cell where a value does not exist.

import { angleOf, errorInDecibels, labelsOf } from "../case/entries.js";
import type { Spinorama } from "../case/loudspeaker.js";
import type { Entry } from "../case/result.js";
import { abs, type Complex } from "../linalg/complex.js";
import { minus } from "../linalg/vector3.js";
import { panelArea, panelCentre } from "../mesh/measure.js";
import type { LazyResult, Solved } from "./chunks.js";

type Cell = string | number | boolean | null | undefined;

/** Where a spreadsheet may see a formula begin: also after a mark at which some locales split a line. */
const FORMULA = /(^|[;\t\r\n])(?=[ "\u00a0]*[=+\-@\uff1d\uff0b\uff0d\uff20])|^(?=[\t\r\n])/g;

/** A user's text, as a cell that a spreadsheet shows and never evaluates. */
export function textCell(text = ""): string {
  return text && `"${text.replace(FORMULA, "$1'").replaceAll('"', '""')}"`;
}

function row(cells: Cell[]): string {
  const shown = cells.map((cell) => (typeof cell === "number" && !Number.isFinite(cell) ? null : cell));
  return `${shown.join(",")}\r\n`;
}

/** Excel reads UTF-8 only after a byte-order mark. Since that trips plainer readers, ASCII goes without. */
function header(columns: Cell[], labels: readonly { name?: string }[]): string {
  return (labels.some(({ name = "" }) => /\P{ASCII}/u.test(name)) ? "\ufeff" : "") + row(columns);
}

const ENTRY_COLUMNS = ["frequency_hz", "source", "source_name", "converged"];

function entryCells(result: LazyResult, { frequency, source, converged }: Entry): string {
  return [frequency, source, textCell(labelsOf(result)[source]?.name), converged].join(",");
}

function parts(z: Complex | null | undefined): Cell[] {
  return z ?? [null, null];
}

export function* entriesCsv(result: LazyResult): Generator<string> {
  const columns = ["method", "iterations", "residual"];
  const powers = ["radiated_power_w", "absorbed_power_w", "scattering_cross_section_m2"];
  const accuracy = ["order", "unknowns", "elements", "estimated_error", "estimated_error_db"];
  yield header(
    [...ENTRY_COLUMNS, ...columns, ...powers, ...accuracy, "transmission_loss_db", "interpolated"],
    labelsOf(result),
  );
  for (const entry of result.results) {
    yield row([
      ...[entryCells(result, entry), entry.method, entry.iterations, entry.residual],
      ...[entry.radiatedPower, entry.absorbedPower, entry.scatteringCrossSection],
      ...[entry.order, entry.unknowns, entry.order === undefined ? null : (entry.elements ?? result.panels)],
      ...[entry.estimatedError, entry.estimatedError && errorInDecibels(entry.estimatedError)],
      ...[entry.transmissionLoss, entry.interpolated ?? false],
    ]);
  }
}

export function* pointsCsv(result: LazyResult): Generator<string> {
  const { positions, pointSets, headCentre } = result;
  const columns = ["point", "set_name", "x_m", "y_m", "z_m", "pressure_re_pa", "pressure_im_pa", "spl_db"];
  const ratios = headCentre ? ["hrtf_re", "hrtf_im"] : [];
  yield header([...ENTRY_COLUMNS, ...columns, ...ratios], [...labelsOf(result), ...pointSets]);
  for (const entry of result.results) {
    const start = entryCells(result, entry);
    for (const { name, first, count } of pointSets) {
      const set = textCell(name);
      for (let at = first; at < first + count; at++) {
        yield row([
          ...[start, at, set, ...positions[at]],
          ...[...parts(entry.points[at]), entry.soundPressureLevel[at]],
          ...(headCentre ? parts(entry.hrtf?.[at]) : []),
        ]);
      }
    }
  }
}

export function* farFieldCsv(result: LazyResult): Generator<string> {
  const { directions, directionSets, sources } = result;
  const unit = result.dimension ? "pa_sqrt_m" : "pa_m";
  const columns = ["direction", "set_name", "x", "y", "z", "angle_deg", `f_re_${unit}`, `f_im_${unit}`];
  const levels = ["target_strength_db", "directivity_index_db"];
  yield header([...ENTRY_COLUMNS, ...columns, ...levels], [...labelsOf(result), ...directionSets]);
  for (const entry of result.results) {
    const start = entryCells(result, entry);
    const values = (at: number): Cell[] => [
      ...parts(entry.farField[at]),
      entry.targetStrength?.[at],
      entry.directivityIndex?.[at],
    ];
    if (directions.length === 0) {
      const source = sources[entry.source];
      const back = source.type === "plane" ? minus([0, 0, 0], source.direction) : [null, null, null];
      yield row([start, 0, "backscatter", ...back, angleOf(source), ...values(0)]);
    }
    for (const { name, first, count, angles } of directionSets) {
      const set = textCell(name);
      for (let at = first; at < first + count; at++)
        yield row([start, at, set, ...directions[at], angles?.[at - first], ...values(at)]);
    }
  }
}

export function* driversCsv(result: LazyResult): Generator<string> {
  const { drivers = [] } = result;
  const complex = (name: string, unit: string): string[] => [`${name}_re${unit}`, `${name}_im${unit}`];
  const columns = [
    ...[...complex("impedance", "_ohm"), ...complex("velocity", "_m_s"), "peak_excursion_m"],
    ...[...complex("radiation_impedance", "_n_s_m"), ...complex("throat_impedance", ""), "estimated_error"],
    ...(drivers.length > 1 ? drivers.map((_, index) => `peak_excursion_of_${index}_m`) : []),
  ];
  yield header([...ENTRY_COLUMNS, ...columns], drivers);
  for (const entry of result.results) {
    const { driver } = entry;
    if (!driver) continue;
    yield row([
      ...[entryCells(result, entry), ...parts(driver.impedance), ...driver.velocity, abs(driver.excursion)],
      ...[...driver.radiationImpedance, ...driver.throatImpedance, driver.estimatedError],
      ...(drivers.length > 1 ? driver.excursions.map(abs) : []),
    ]);
  }
}

const CURVES = {
  onAxis: "on_axis_db",
  listeningWindow: "listening_window_db",
  earlyReflections: "early_reflections_db",
  soundPower: "sound_power_db",
  inRoom: "in_room_db",
  soundPowerDI: "sound_power_di_db",
  earlyReflectionsDI: "early_reflections_di_db",
} satisfies Record<keyof Spinorama, string>;

export function* spinoramaCsv(result: LazyResult): Generator<string> {
  const ports = result.speaker?.ports.map((_, index) => `peak_speed_in_port_${index}_m_s`) ?? [];
  const beams = ["horizontal_beamwidth_deg", "vertical_beamwidth_deg"];
  yield header([...ENTRY_COLUMNS, ...Object.values(CURVES), ...beams, ...ports], labelsOf(result));
  for (const entry of result.results) {
    const { spinorama, beamwidth, portSpeeds = [] } = entry;
    const levels = Object.keys(CURVES).map((curve) => spinorama?.[curve as keyof Spinorama]);
    yield row([
      entryCells(result, entry),
      ...levels,
      beamwidth?.horizontal,
      beamwidth?.vertical,
      ...portSpeeds,
    ]);
  }
}

export function* surfaceCsv({ result, mesh, surfaceOf }: Solved): Generator<string> {
  const places = ["panel", "group_name", "x_m", "y_m", "z_m", "area_m2"];
  const values = ["pressure_re_pa", "pressure_im_pa", "velocity_re_m_s", "velocity_im_m_s"];
  const jumps = ["pressure_jump_re_pa", "pressure_jump_im_pa"];
  yield header([...ENTRY_COLUMNS, ...places, ...values, ...jumps], [...labelsOf(result), ...mesh.groups]);
  const groups = mesh.groups.map(({ name }) => textCell(name));
  for (const entry of result.results) {
    const start = entryCells(result, entry);
    const { pressure, velocity, pressureJump } = surfaceOf(entry);
    for (let at = 0; at < pressure.length; at++) {
      yield row([
        ...[start, at, groups[mesh.panelGroups[at]], ...panelCentre(mesh, at), panelArea(mesh, at)],
        ...[...parts(pressure[at]), ...parts(velocity[at]), ...parts(pressureJump?.[at])],
      ]);
    }
  }
}
