import { printable } from "../base/text.js";
import type { Vector3 } from "../linalg/vector3.js";
import { longestEdge, panelCentre } from "./measure.js";
import type { Group, Mesh } from "./mesh.js";

const GROUPS_NAMED = 4;

export function formatNumber(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

/** "(0.1, 0, 2)": to six digits of the largest coordinate, or more where that would not resolve `detail`. */
export function formatPoint(point: Readonly<Vector3>, detail = Number.POSITIVE_INFINITY): string {
  const largest = Math.max(...point.map(Math.abs));
  const step = 10 ** Math.floor(Math.log10(Math.min(largest * 1e-5, detail / 100)));
  const rounded = point.map((value) => (step > 0 ? Math.round(value / step) * step : value));
  return `(${rounded.map((value) => formatNumber(value, 15)).join(", ")})`;
}

export function groupLabel({ name }: Group): string {
  return `"${printable(name)}"`;
}

/** ` in group "a"`, or nothing where the mesh has only one. */
export function inGroups(mesh: Mesh, indices: number[]): string {
  if (mesh.groups.length < 2) return "";
  const labels = indices.slice(0, GROUPS_NAMED).map((index) => groupLabel(mesh.groups[index]));
  const more = indices.length > GROUPS_NAMED ? ` and ${indices.length - GROUPS_NAMED} more` : "";
  return ` in group${indices.length > 1 ? "s" : ""} ${labels.join(", ")}${more}`;
}

/** A panel's centre, and its group where the mesh has several. */
export function placeOfPanel(mesh: Mesh, panel: number): string {
  return (
    formatPoint(panelCentre(mesh, panel), longestEdge(mesh, panel)) +
    inGroups(mesh, [mesh.panelGroups[panel]])
  );
}
