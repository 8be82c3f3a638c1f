// These views show the target strength against the aspect, against the frequency, and over both.
import { useMemo, useState } from "preact/hooks";
import type { AngleMap, Echoes } from "../../output/report/data.js";
import { TARGET_STRENGTH } from "../../output/report/echoes.js";
import { nearest } from "../../output/report/spread.js";
import { CurveCard } from "./chart.js";
import { curveOf } from "./chart-options.js";
import { Select, Slider } from "./controls.js";
import { MapCard } from "./map.js";
import { degrees, hertz } from "./scale.js";

interface Props {
  echoes: Echoes[];
  frequency: number;
  source: number;
  onPick(frequency: number, source: number): void;
}

const ASPECT = "Aspect, the wave's heading";
const CHART = { name: "Target strength", unit: "dB re 1 m²" };

/** The map's contours are this many decibels apart. */
const STEP = 5;
const MOST_BANDS = 8;

/** Returns as many bands as the levels reach into, so that an even echo still uses all the colours. */
function bandsFor(levels: Float32Array): number {
  const bands = levels
    .filter(Number.isFinite)
    .map((level) => Math.floor(level / STEP))
    .sort();
  return Math.min(MOST_BANDS, bands[bands.length - 1] - bands[0] + 1) || MOST_BANDS;
}

export function EchoViews({ echoes, frequency, source, onPick }: Props) {
  const [chosen, choose] = useState(0);
  const fan = echoes.find(({ sources }) => sources.includes(source)) ?? echoes[chosen];
  const { name, sources, frequencies, levels } = fan;
  const angles = useMemo(() => [...fan.angles], [fan]);
  const [bin, row] = [frequencies.indexOf(frequency), Math.max(0, sources.indexOf(source))];
  const byAspect = useMemo(
    () =>
      curveOf({ ...CHART, series: [`At ${hertz(frequency)}`], across: { name: ASPECT, unit: "°" } }, angles, [
        levels.subarray(bin * angles.length, (bin + 1) * angles.length),
      ]),
    [fan, bin],
  );
  const byFrequency = useMemo(
    () =>
      curveOf({ ...CHART, series: [`At ${degrees(angles[row])}`] }, frequencies, [
        frequencies.map((_, at) => levels[at * angles.length + row]),
      ]),
    [fan, row],
  );
  const maps = useMemo(
    (): AngleMap[] => [
      {
        ...fan,
        name: echoes.length > 1 ? name : "backscatter",
        label: TARGET_STRENGTH,
        angleLabel: ASPECT,
        step: STEP,
        bands: bandsFor(levels),
      },
    ],
    [fan],
  );
  const sourceAt = (angle: number): number => sources[angles.indexOf(nearest(angles, angle))];
  const turn = (angle: number): void => onPick(frequency, sourceAt(angle));
  const tune = (to: number): void => onPick(to, sources[row]);
  const hasSweep = frequencies.length > 1;
  return (
    <div class="results">
      <section class="chooser" aria-label="Aspect and frequency">
        {echoes.length > 1 && (
          <Select
            quiet
            label="Set of waves"
            value={echoes.indexOf(fan)}
            choices={echoes.map((each, at) => [at, each.name])}
            onChange={(at) => {
              choose(at);
              onPick(frequency, echoes[at].sources[0]);
            }}
          />
        )}
        <Slider
          label="Aspect"
          heading="Aspect"
          values={angles}
          value={angles[row]}
          text={degrees}
          onChange={turn}
        />
        <Slider
          label="Frequency of the curves"
          heading="Frequency"
          values={frequencies}
          value={frequency}
          text={hertz}
          onChange={tune}
        />
      </section>
      <div class="plots pairs">
        <CurveCard
          title="Target strength against aspect"
          curve={byAspect}
          marked={angles[row]}
          onPick={turn}
        />
        {hasSweep && (
          <CurveCard
            title="Target strength against frequency"
            curve={byFrequency}
            marked={frequency}
            onPick={tune}
          />
        )}
        {hasSweep && (
          <MapCard
            {...{ title: "Target strength map", maps, frequency, angle: angles[row] }}
            onPick={(to, angle) => onPick(to, sourceAt(angle))}
          />
        )}
      </div>
    </div>
  );
}
