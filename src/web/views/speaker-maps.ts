import { levelUnit } from "../../output/report/charts.js";
import type { AngleMap, Outcome, Sample } from "../../output/report/data.js";
import { CIRCLES, TOWARDS } from "../../output/report/loudspeaker.js";

/**
 * Returns the maps of a loudspeaker's two circles, from the samples of one source. A map ends where a baffle does,
 * and a frequency that did not converge leaves a gap.
 */
export function speakerMaps({ angles, referencePressure }: Outcome, samples: Sample[]): AngleMap[] {
  const kept = samples.flatMap(({ circles, ...sample }) => (circles ? [{ ...sample, circles }] : []));
  if (!angles || kept.length < 2) return [];
  // The point at 180° stands at −180° too.
  const round = [{ angle: -180, at: angles.length - 1 }, ...angles.map((angle, at) => ({ angle, at }))];
  return CIRCLES.flatMap((circle) => {
    const hasFluid = ({ at }: { at: number }): boolean => !Number.isNaN(kept[0].circles[circle][at]);
    const rows = round.slice(round.findIndex(hasFluid), round.findLastIndex(hasFluid) + 1);
    if (rows.length < 2) return [];
    const levels = kept.flatMap(({ circles, converged }) =>
      rows.map(({ at }) => (converged ? circles[circle][at] : Number.NaN)),
    );
    return {
      name: circle,
      label: `Level at 1 m (${levelUnit(referencePressure)})`,
      angleLabel: `Angle, positive ${TOWARDS[circle]}`,
      angles: Float32Array.from(rows, ({ angle }) => angle),
      frequencies: kept.map(({ frequency }) => frequency),
      levels: Float32Array.from(levels),
      ...(hasFluid({ at: angles.indexOf(0) }) && { axis: 0 }),
    };
  });
}
