// These views show a head's transfer functions for a direction that the user picks.
import { useMemo, useState } from "preact/hooks";
import { counted } from "../../base/text.js";
import {
  angleIn,
  type Direction,
  directionOf,
  type HeadPlane,
  nearestTo,
  type Section,
  sectionOf,
  shellsOf,
  vectorOf,
  WIDEST_OFFSET,
} from "../../hrtf/directions.js";
import { length, unit, type Vector3 } from "../../linalg/vector3.js";
import { formatNumber } from "../../mesh/describe.js";
import type { Head } from "../../output/report/data.js";
import { directionLabel } from "../../output/report/head.js";
import { nearest } from "../../output/report/spread.js";
import { CurveCard } from "./chart.js";
import { AngleField, Blank, type Choices, Notes, Segments, Select, Slider } from "./controls.js";
import { againstAzimuth, againstFrequency, type Cue, impulseCurve, planeMaps } from "./head-curves.js";
import { MapCard } from "./map.js";
import { hertz } from "./scale.js";

interface Props {
  head: Head;
  frequency: number;
  onPick(frequency: number): void;
}

/** The picked point is `row` of the head's `places`, and `onTurn` picks another. */
type Picked = Props & { places: Vector3[]; row: number; onTurn(row: number): void };

const TITLES: Record<Cue | HeadPlane, string> = {
  HRTF: "HRTF",
  ITD: "Interaural time difference",
  ILD: "Interaural level difference",
  horizontal: "Horizontal plane",
  median: "Median plane",
};

const AGAINST: Choices<boolean> = [
  [false, "Frequency"],
  [true, "Azimuth"],
];

const FEWEST_POINTS = 3;
/** An ear is out of place if the cosine of its angle from its own side is below this. */
const ASKEW = 0.8;

const offPlane = ({ offset }: Section): string =>
  offset < 0.05 ? "" : `The points lie up to ${formatNumber(offset, 2)}° off the plane.`;

/** Returns the point of a section that is nearest to an angle. */
function rowAt({ angles, rows }: Section, angle: number): number {
  const filled = angles.filter((_, at) => rows[at] >= 0);
  return rows[angles.indexOf(nearest(filled, angle))];
}

/** Returns the angle of the picked point, if it is one of the section's. */
function markOf(plane: HeadPlane, { rows }: Section, { places, row }: Picked): number | undefined {
  return rows.includes(row) ? angleIn(plane, places[row]) : undefined;
}

function CueCard(props: Picked & { cue: Cue; section: Section }) {
  const { head, cue, section, places, row, frequency, onPick, onTurn } = props;
  const [wanted, want] = useState(cue !== "HRTF");
  const [hasRound, hasSweep] = [section.count >= FEWEST_POINTS, head.frequencies.length > 1];
  const round = hasRound && (wanted || !hasSweep);
  const curve = useMemo(
    () => (round ? againstAzimuth(head, cue, section, frequency) : againstFrequency(head, cue, row)),
    [head, section, round, round ? frequency : row],
  );
  const lost =
    cue === "ITD" &&
    curve.data[1].filter((value) => value === null).length >
      (round ? section.rows.filter((each) => each < 0).length : 0);
  const step = (share: number): string => hertz(Number((share / head.longestDelay).toPrecision(2)));
  const advice = `To follow the phase up from 0 Hz, begin the frequencies below ${step(0.5)} and keep the steps under ${step(1)}.`;
  if (lost && head.frequencies[0] * head.longestDelay > 0.5)
    return <Blank title={TITLES[cue]}>{advice}</Blank>;
  return (
    <CurveCard
      title={TITLES[cue]}
      curve={curve}
      subject={round ? "horizontal plane" : directionLabel(places[row])}
      marked={round ? markOf("horizontal", section, props) : frequency}
      onPick={round ? (angle) => onTurn(rowAt(section, angle)) : onPick}
      note={lost ? advice : round ? offPlane(section) : undefined}
    >
      {hasRound && hasSweep && (
        <Segments label={`${cue} against`} value={round} choices={AGAINST} onChange={want} />
      )}
    </CurveCard>
  );
}

function ImpulseCard({ head, places, row }: Picked) {
  const curve = useMemo(() => impulseCurve(head, row), [head, row]);
  const highest = hertz(head.frequencies[head.frequencies.length - 1]);
  return (
    <CurveCard
      title="Impulse response"
      curve={curve}
      subject={directionLabel(places[row])}
      note={
        curve.data[1].includes(null)
          ? "There is none, since some frequencies did not converge."
          : (curve.warnings[0] ?? `It is sampled at ${hertz(curve.rate)}, from frequencies up to ${highest}.`)
      }
    />
  );
}

function PlaneCard(props: Picked & { plane: HeadPlane; section: Section }) {
  const { head, plane, section, frequency, onPick, onTurn } = props;
  const maps = useMemo(() => planeMaps(head, plane, section), [head, section]);
  if (section.count < FEWEST_POINTS) {
    return (
      <Blank title={TITLES[plane]}>
        A map needs {FEWEST_POINTS} points within {WIDEST_OFFSET}° of this plane. Give the case a sphere of
        points.
      </Blank>
    );
  }
  return (
    <MapCard
      {...{ title: TITLES[plane], maps, frequency }}
      names={head.ears.map(({ name }) => `${name} ear`)}
      angle={markOf(plane, section, props)}
      note={`It is drawn from ${section.count} points. ${offPlane(section)}`}
      onPick={(picked, angle) => {
        onPick(picked);
        onTurn(rowAt(section, angle));
      }}
    />
  );
}

/** Returns "1.2 m", or the range of a shell whose points lie at several distances. */
function distanceLabel(places: Vector3[], shell: number[]): string {
  const ends = [shell[0], shell[shell.length - 1]].map((row) => formatNumber(length(places[row]), 2));
  return `${[...new Set(ends)].join(" to ")} m`;
}

function axesWarnings({ ears }: Head): string[] {
  const askew = ears.some(({ name, place }) => (name === "left" ? 1 : -1) * unit(place)[1] < ASKEW);
  return askew
    ? [
        "These views take the nose to be at +x, the left ear at +y and the top at +z, as SOFA does. The ears lie otherwise, so the angles and the planes are those of the mesh and not of the head.",
      ]
    : [];
}

export function HeadViews(props: Props) {
  const { head, frequency, onPick } = props;
  const [wanted, want] = useState<Direction>({ azimuth: 60, elevation: 0 });
  const [distance, setDistance] = useState(0);
  const { places, shells } = useMemo(() => {
    const places = Array.from(
      { length: head.places.length / 3 },
      (_, at) => [...head.places.subarray(3 * at, 3 * at + 3)] as Vector3,
    );
    return { places, shells: shellsOf(places) };
  }, [head]);
  const shell = shells[distance];
  const { units, horizontal, median } = useMemo(
    () => ({
      units: shell.map((row) => unit(places[row])),
      horizontal: sectionOf("horizontal", places, shell),
      median: sectionOf("median", places, shell),
    }),
    [shell],
  );
  const row = shell[nearestTo(vectorOf(wanted), units)];
  const picked = { ...props, places, row, onTurn: (to: number) => want(directionOf(places[to])) };
  const hasSweep = head.frequencies.length > 1;
  return (
    <div class="results">
      <Notes kind="warning" texts={axesWarnings(head)} />
      <section class="chooser" aria-label="Direction">
        <AngleField
          label="Azimuth"
          limit={180}
          value={wanted.azimuth}
          onChange={(azimuth) => want({ ...wanted, azimuth })}
        />
        <AngleField
          label="Elevation"
          limit={90}
          value={wanted.elevation}
          onChange={(elevation) => want({ ...wanted, elevation })}
        />
        {shells.length > 1 && (
          <Select
            quiet
            label="Distance"
            value={distance}
            choices={shells.map((each, at) => [
              at,
              `${distanceLabel(places, each)}, ${counted(each.length, "point")}`,
            ])}
            onChange={setDistance}
          />
        )}
        <Slider
          label="Frequency of the curves"
          heading="Frequency"
          values={head.frequencies}
          value={frequency}
          text={hertz}
          onChange={onPick}
        />
        <output class="label">
          The nearest point is at {directionLabel(places[row])}, {formatNumber(length(places[row]), 3)} m.
          {head.omitted > 0 && ` ${counted(head.omitted, "point")} did not fit in this page.`}
        </output>
      </section>
      <div class="plots pairs">
        <CueCard cue="HRTF" section={horizontal} {...picked} />
        {hasSweep && <ImpulseCard {...picked} />}
        {hasSweep && <PlaneCard plane="horizontal" section={horizontal} {...picked} />}
        {hasSweep && <PlaneCard plane="median" section={median} {...picked} />}
        {head.ears.length > 1 && <CueCard cue="ITD" section={horizontal} {...picked} />}
        {head.ears.length > 1 && <CueCard cue="ILD" section={horizontal} {...picked} />}
      </div>
    </div>
  );
}
