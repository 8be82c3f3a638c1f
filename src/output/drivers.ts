// Drivers in words, as they were understood.
import { printable } from "../base/text.js";
import type { DriverSummary } from "../case/loudspeaker.js";
import { formatNumber, formatPoint } from "../mesh/describe.js";

/** Returns one line for a driver, in the units of a data sheet, so that the two can be compared. */
export function driverInWords(driver: DriverSummary): string {
  const { name, kind, axis, area, copies, parameters = {}, rearVolume, voltage } = driver;
  const { Fs, Qts, Qms, Vas, Mms, Bl } = parameters;
  const figure = (label: string, value: number | undefined, unit = "", factor = 1): string | false =>
    value !== undefined && `${label} ${formatNumber(value * factor, 3)}${unit}`;
  const drive = { motor: `${voltage} V`, passive: "a passive radiator", piston: "1 m/s" }[kind];
  const own = rearVolume ? `${formatNumber(1000 * rearVolume, 3)} l behind it` : "nothing behind it";
  const back = driver.sameBoxAs === undefined ? own : `in the box of driver ${driver.sameBoxAs}`;
  const facts = [
    `${drive} along ${formatPoint(axis)}`,
    `${formatNumber(1e4 * area, 3)} cm² meshed`,
    copies > 1 && `${copies} of them by symmetry`,
    kind !== "piston" && (driver.hasBack ? "both faces" : back),
    figure("Fs", Fs, " Hz"),
    kind === "motor" ? figure("Qts", Qts) : figure("Qms", Qms),
    figure("Vas", Vas, " l", 1000),
    figure("Mms", Mms, " g", 1000),
    figure("Bl", Bl, " T·m"),
  ];
  return `Driver "${printable(name)}": ${facts.filter(Boolean).join(", ")}.`;
}
