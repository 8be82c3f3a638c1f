// The views of a solved case, and the controls that choose what they show.
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import { angleOf } from "../../case/entries.js";
import type { SourceLabel } from "../../case/result.js";
import { tripleLabel } from "../../output/report/charts.js";
import type { Outcome, Picture } from "../../output/report/data.js";
import { nearest } from "../../output/report/spread.js";
import { ChartCard } from "./chart.js";
import type { MapName } from "./colours.js";
import { Check, type Choices, Notes, Segments, Select, Slider } from "./controls.js";
import { EchoViews } from "./echoes.js";
import { HeadViews } from "./head.js";
import { MapCard } from "./map.js";
import { PolarCard } from "./polar.js";
import { degrees, hertz, scaleOf } from "./scale.js";
import { scatteredAlone } from "./scattered.js";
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

const FIELDS: Choices<boolean> = [
  [false, "Total"],
  [true, "Scattered"],
];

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
        : `plane wave heading ${degrees(source.angle)}`;
  return source.name ? `${source.name}: ${place}` : place;
}

/** Returns a few words that tell a source from the others. */
function shortLabel({ scene, head }: Outcome, index: number): string {
  const { name } = scene.sources[index];
  if (head) return `${name} ear`;
  const angle = angleOf(scene.sources[index]);
  return (
    [name, angle !== undefined && `heading ${degrees(angle)}`].filter(Boolean).join(", ") || `source ${index}`
  );
}

function Chooser({ outcome: { frequencies, sources, scene, drivers, head }, selection, onSelect }: Props) {
  return (
    <>
      <Slider
        label="Frequency"
        values={frequencies}
        value={selection.frequency}
        text={hertz}
        onChange={(frequency) => onSelect({ ...selection, frequency })}
      />
      {sources.length > 1 && !drivers && (
        <Select
          quiet
          label="Source"
          value={selection.source}
          choices={sources.map((source) => [
            source,
            head ? `${scene.sources[source].name} ear` : sourceLabel(scene.sources[source]),
          ])}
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
  const { outcome, busy, children } = props;
  const [wantsScattered, wantScattered] = useState(false);
  const scattered = wantsScattered && props.picture?.scattered !== undefined;
  const [shown, setShown] = useState({ body: true, slice: true, panels: false });
  const picture = useMemo(
    () =>
      scattered && props.picture
        ? scatteredAlone(props.picture, shown.body && !outcome.scene.cutaway.some(Boolean))
        : props.picture,
    [props.picture, scattered, shown.body],
  );
  const [quantity, setQuantity] = useState<MapName>("wave");
  const [playing, setPlaying] = useState(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  const [plane, setPlane] = useState(0);
  const slices = picture?.slices ?? [];
  const slice = shown.slice ? (slices[plane] ?? slices[0]) : undefined;
  const content = useMemo((): Content => {
    const { scene } = outcome;
    if (!picture) return { scene, caption: "Drawing the field…" };
    const fields = { surface: shown.body ? picture.surface : undefined, slice: slice?.values };
    const source =
      outcome.drivers?.[picture.source].name ??
      (scene.sources.length > 1 && shortLabel(outcome, picture.source));
    const notes = [source, slice?.name].filter(Boolean);
    return {
      ...{ scene, picture, slice, hideBody: !shown.body, panels: shown.panels },
      scale: scaleOf(quantity, fields, outcome),
      playing: playing && quantity === "wave",
      caption: [
        `${picture.converged ? "" : "NOT CONVERGED · "}${scattered ? "Scattered" : "Total"} pressure, ${hertz(picture.frequency)}`,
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
        {picture?.scattered && (
          <Segments label="Field" value={scattered} choices={FIELDS} onChange={wantScattered} />
        )}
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
        texts={[
          slice?.coarse &&
            "The slice has too few points to follow this wave between them, so each is drawn as a tile.",
          scattered &&
            "This is the total field less the incident one. Within a body that sound enters, it is the whole field.",
        ].filter((text) => typeof text === "string")}
      />
    </>
  );
}

export function Results(given: Props) {
  const { outcome, selection, picture } = given;
  const { frequencies, sources, head, echoes } = outcome;
  const { source } = selection;
  // A report has curves at more frequencies and sources than it has pictures of, so the picture is the nearest.
  const [wanted, want] = useState(selection);
  const onSelect = (next: Selection): void => {
    want(next);
    const pictured = {
      frequency: nearest(frequencies, next.frequency),
      source: nearest(sources, next.source),
    };
    if (pictured.frequency !== selection.frequency || pictured.source !== source) given.onSelect(pictured);
  };
  const props = { ...given, onSelect };
  const samples = useMemo(
    () => outcome.samples.filter((sample) => sample.source === source),
    [outcome.samples, source],
  );
  const pick = (frequency: number): void => onSelect({ ...wanted, frequency });
  const maps = useMemo(() => speakerMaps(outcome, samples), [outcome, samples]);
  const plotted = { charts: outcome.charts, samples, frequency: wanted.frequency, onPick: pick };
  const subjectOf = (index: number): string | undefined =>
    outcome.scene.sources.length > 1 && !outcome.drivers ? shortLabel(outcome, index) : undefined;
  const cardOf = (card: string) => samples.length > 1 && <ChartCard card={card} {...plotted} />;
  return (
    <div class="results">
      <DriverChooser {...props} />
      <div class="plots pairs">
        {cardOf("Spinorama")}
        {maps.length > 0 && (
          <MapCard title="Directivity map" maps={maps} frequency={wanted.frequency} onPick={pick} />
        )}
        {cardOf("Impedance")}
        {cardOf("Motion")}
      </div>
      {head && <HeadViews head={head} frequency={wanted.frequency} onPick={pick} />}
      {echoes && (
        <EchoViews
          echoes={echoes}
          {...wanted}
          onPick={(frequency, source) => onSelect({ frequency, source })}
        />
      )}
      <FieldView {...props} />
      <div class="plots">
        {picture && picture.polars.length > 0 && (
          <PolarCard
            polars={picture.polars}
            caption={hertz(picture.frequency)}
            subject={subjectOf(picture.source)}
          />
        )}
        <ChartCard {...plotted} subject={subjectOf(source)} />
      </div>
    </div>
  );
}
