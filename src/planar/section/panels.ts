// The panels of a cross-section: short enough for the wave, and graded into corners and towards sources.

import { absorbs } from "../../case/conditions.js";
import { type Element, offBoundary, portionOf } from "../elements.js";
import { gradePolygon } from "../grading.js";
import { circleLoop, splitEvenly } from "../outline.js";
import { angleAt, distance, type Point, type Polygon } from "../polygon.js";
import { stretch, traced } from "../space.js";
import { withImages } from "./figure.js";
import type { Section } from "./model.js";

/** Gauss nodes a panel, and the wavelengths that it may span. A circle has no corner to limit its accuracy. */
export function panelKind({ polygon }: Section): { order: number; wavelengths: number } {
  return polygon ? { order: 8, wavelengths: 0.7 } : { order: 16, wavelengths: 1 };
}

/** The error that a corner may leave in the field. */
const CORNER_ERROR = 1e-7;

export function sectionPanels(section: Section, longest: number): Element[] {
  const { polygon, mirrors, edges, diameter } = section;
  const sources = section.sources.flatMap(({ location }) => (location ? [location.point] : []));
  if (!polygon) {
    const feet = mirrors.map(({ axis, at }): Point => (axis ? [0, at] : [at, 0]));
    const count = Math.max(12, Math.ceil((Math.PI * diameter) / longest));
    return splitEvenly(circleLoop({ radius: diameter / 2 }), count).flatMap((arc) =>
      clearOf([...sources, ...feet], arc),
    );
  }
  const images = polygon
    .flatMap((corner) => withImages(offBoundary(corner), mirrors))
    .map(({ target }): Point => [target.x, target.y])
    .filter((image) => polygon.every((corner) => distance(corner, image) > 0));
  const levels = (corner: number) => levelsAt(section, polygon, corner);
  return gradePolygon(polygon, { longest, levels, sources: [...sources, ...images] }).filter(
    ({ edge }) => !edges[edge].mirror,
  );
}

function clearOf(points: Point[], arc: Element): Element[] {
  if (points.every(([x, y]) => stretch({ x, y }, traced(arc, 0), traced(arc, 1)) > 1.6)) return [arc];
  return [portionOf(arc, 0, 0.5), portionOf(arc, 0.5, 1)].flatMap((half) => clearOf(points, half));
}

/**
 * In a wedge of fluid of angle θ the field goes as r^λ, with λ = π/θ, or half that where the condition changes.
 * An innermost panel of length h and n nodes then errs by (h/n²)^2λ.
 */
function levelsAt(section: Section, polygon: Polygon, corner: number): number {
  const { edges, assignments, mirrors, side, filling } = section;
  const pair = [(corner || polygon.length) - 1, corner];
  const inside = angleAt(polygon, corner);
  const dry = pair.some((edge) => edges[edge].mirror);
  const outside = (dry ? 1 : 2) * Math.PI - inside;
  const wedge = filling ? Math.max(inside, outside) : side > 0 ? outside : inside;
  const [before, after] = pair.map((edge) => {
    const { mirror } = edges[edge];
    const { condition } = assignments[edge];
    return mirror
      ? mirror.sign > 0
        ? "rigid"
        : "soft"
      : "value" in condition || absorbs(condition)
        ? condition
        : condition.type;
  });
  const touching = !dry && mirrors.some(({ axis, at }) => polygon[corner][axis] === at);
  const alike = before === after && !touching;
  const natural = pair.every((edge) => ["rigid", "velocity"].includes(assignments[edge].condition.type));
  const smooth = natural && !touching && pair.every((edge) => edges[edge].mirror?.sign !== -1);
  const exponent = alike ? Math.PI / wedge : Math.min(1, (smooth ? 1 : 0.5) * (Math.PI / wedge));
  // Between like edges the singularity fades as the corner flattens.
  const strength = alike ? Math.min(1, Math.abs(exponent - 1) * 4) : 1;
  const shrinkage = (strength ** 2 / CORNER_ERROR) ** (1 / (2 * exponent)) / 8 ** 2;
  return Math.min(12, Math.max(0, Math.ceil(Math.log(shrinkage) / Math.log(5))));
}
