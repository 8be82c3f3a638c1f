// The views of a solved case, and the controls that choose what they show.
import type { ComponentChildren } from "preact";
import { useCallback, useMemo, useState } from "preact/hooks";
import type { SourceLabel } from "../../case/result.js";
import { formatNumber } from "../../mesh/describe.js";
import { tripleLabel } from "../../output/report/charts.js";
import type { Outcome, Picture } from "../../output/report/data.js";
import { ChartCard } from "./chart.js";
import type { MapName } from "./colours.js";
import { Check, type Choices, Notes, Segments, Select } from "./controls.js";
import { MapCard } from "./map.js";
import { PolarCard } from "./polar.js";
import { scaleOf } from "./scale.js";
import { speakerMaps } from "./speaker-maps.js";
import type { Content } from "./stage.js";
import { StageView } from "./stage-view.js";

export type Selection = Pick<Picture, "frequency" | "source">;

interface Props {
  outcome: Outcome;
  selection: Selection;
  onSelect(selection: Selection): void;
  /** Of the selection; or, while that one is being drawn, the last. */
  picture?: Picture;
  busy?: boolean;
  /** More tools for the 3D view. */
  children?: ComponentChildren;
}

const QUANTITIES: Choices<MapName> = [
  ["wave", "Wave"],
  ["level", "Level"],
  ["phase", "Phase"],
];

const hertz = (frequency: number): string => `${formatNumber(frequency, 6)} Hz`;

function sourceLabel(source: SourceLabel): string {
  const kinds = {
    point: "point source",
    piston: "piston",
    bowl: "focused bowl",
    together: "several sources",
  };
  const place =
    source.type !== "plane"
      ? `${kinds[source.type]} at ${tripleLabel(source.position)}`
      : source.angle === undefined
        ? `plane wave along ${tripleLabel(source.direction)}`
        : `plane wave heading ${formatNumber(source.angle)}°`;
  return source.name ? `${source.name}: ${place}` : place;
}

function Chooser({ outcome: { frequencies, sources, scene, drivers }, selection, onSelect }: Props) {
  return (
    <>
      {frequencies.length > 1 && (
        <label class="slider">
          <input
            type="range"
            aria-label="Frequency"
            aria-valuetext={hertz(selection.frequency)}
            max={frequencies.length - 1}
            value={frequencies.indexOf(selection.frequency)}
            onInput={(event) =>
              onSelect({ ...selection, frequency: frequencies[event.currentTarget.valueAsNumber] })
            }
          />
          <span>{hertz(selection.frequency)}</span>
        </label>
      )}
      {sources.length > 1 && !drivers && (
        <Select
          quiet
          label="Source"
          value={selection.source}
          choices={sources.map((source) => [source, sourceLabel(scene.sources[source])])}
          onChange={(source) => onSelect({ ...selection, source })}
        />
      )}
    </>
  );
}

function DriverChooser({ outcome: { drivers, sources }, selection, onSelect }: Props) {
  if (!drivers) return null;
  const { voltage } = drivers[selection.source];
  return (
    <div class="drivers">
      <Segments
        label="Driver"
        value={selection.source}
        choices={sources.map((source) => [source, drivers[source].name])}
        onChange={(source) => onSelect({ ...selection, source })}
      />
      <span class="label">
        Driven {drivers.length > 1 && "alone "}at {voltage ? `${voltage} V` : "1 m/s"}. In the curves a lag is
        a negative phase, as in the FRD and ZMA files.
      </span>
    </div>
  );
}

function FieldView(props: Props) {
  const { outcome, picture, busy, children } = props;
  const [quantity, setQuantity] = useState<MapName>("wave");
  const [playing, setPlaying] = useState(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  const [shown, setShown] = useState({ body: true, slice: true, panels: false });
  const [plane, setPlane] = useState(0);
  const slices = picture?.slices ?? [];
  const slice = shown.slice ? (slices[plane] ?? slices[0]) : undefined;
  const content = useMemo((): Content => {
    const { scene } = outcome;
    if (!picture) return { scene, caption: "Drawing the field…" };
    const fields = { surface: shown.body ? picture.surface : undefined, slice: slice?.values };
    const source =
      outcome.drivers?.[picture.source].name ??
      (scene.sources.length > 1 && (scene.sources[picture.source].name ?? `source ${picture.source}`));
    const notes = [source, slice?.name].filter(Boolean);
    return {
      ...{ scene, picture, slice, hideBody: !shown.body, panels: shown.panels },
      scale: scaleOf(quantity, fields, outcome),
      playing: playing && quantity === "wave",
      caption: [
        `${picture.converged ? "" : "NOT CONVERGED · "}Total pressure, ${hertz(picture.frequency)}`,
        ...notes,
      ].join(" · "),
    };
  }, [outcome.scene, picture, slice, quantity, playing, shown]);
  return (
    <>
      <StageView content={content} busy={busy}>
        <Segments label="Colour by" value={quantity} choices={QUANTITIES} onChange={setQuantity} />
        <button
          type="button"
          class="play"
          aria-label={playing ? "Pause" : "Play"}
          disabled={quantity !== "wave"}
          onClick={() => setPlaying(!playing)}
        >
          <svg viewBox="0 0 16 16" aria-hidden="true">
            <path d={playing ? "M5 3v10M11 3v10" : "M5 3v10l8-5z"} />
          </svg>
        </button>
        <Chooser {...props} />
        <span class="spring" />
        <Check label="Body" value={shown.body} onChange={(body) => setShown({ ...shown, body })} />
        <Check label="Panels" value={shown.panels} onChange={(panels) => setShown({ ...shown, panels })} />
        <Check label="Slice" value={shown.slice} onChange={(value) => setShown({ ...shown, slice: value })} />
        {slices.length > 1 && (
          <Select
            quiet
            label="Plane of points"
            value={plane}
            choices={slices.map(({ name }, index) => [index, name])}
            onChange={setPlane}
          />
        )}
        {children}
      </StageView>
      <Notes
        kind="remark"
        texts={
          slice?.coarse
            ? ["The slice has too few points to follow this wave between them, so each is drawn as a tile."]
            : []
        }
      />
    </>
  );
}

export function Results(props: Props) {
  const { outcome, selection, onSelect, picture } = props;
  const { frequencies } = outcome;
  const { source } = selection;
  const samples = useMemo(
    () => outcome.samples.filter((sample) => sample.source === source),
    [outcome.samples, source],
  );
  const pick = useCallback(
    (wanted: number) => {
      const frequency = frequencies.reduce((best, each) =>
        Math.abs(each - wanted) < Math.abs(best - wanted) ? each : best,
      );
      onSelect({ source, frequency });
    },
    [frequencies, source, onSelect],
  );
  const maps = useMemo(() => speakerMaps(outcome, samples), [outcome, samples]);
  const plotted = { charts: outcome.charts, samples, frequency: selection.frequency, onPick: pick };
  const cardOf = (card: string) => samples.length > 1 && <ChartCard card={card} {...plotted} />;
  return (
    <div class="results">
      <DriverChooser {...props} />
      <div class="plots pairs">
        {cardOf("Spinorama")}
        {maps.length > 0 && (
          <MapCard title="Directivity map" maps={maps} frequency={selection.frequency} onPick={pick} />
        )}
        {cardOf("Impedance")}
        {cardOf("Motion")}
      </div>
      <FieldView {...props} />
      <div class="plots">
        {picture && picture.polars.length > 0 && (
          <PolarCard polars={picture.polars} caption={hertz(picture.frequency)} />
        )}
        <ChartCard {...plotted} />
      </div>
    </div>
  );
}
