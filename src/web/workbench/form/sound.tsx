// These sections hold the sources, the frequencies, and the places where the sound is wanted.
import type {
  Case,
  DirectionSet,
  FrequencyRange,
  PointSet,
  SingleSource,
  Source,
} from "../../../case/case.js";
import type { Vector3 } from "../../../linalg/vector3.js";
import { Check, type Choices, Notes, Segments, Select } from "../../views/controls.js";
import { FIRST_SOURCE, ROUND_Z } from "../project.js";
import { hasVibratingGroup } from "./edits.js";
import {
  type Edit,
  Elsewhere,
  FrequenciesField,
  HertzField,
  ItemList,
  NumberField,
  OptionalField,
  Row,
  Section,
  TripleField,
  ValueField,
} from "./fields.js";

/** `outside` is a point clear of the body, at which a new source or microphone is put. */
type Props = Edit & { outside: Vector3 };

const SOURCES: Choices<Source["type"]> = [
  ["plane", "Plane wave"],
  ["point", "Point source"],
  ["piston", "Piston"],
  ["bowl", "Focused bowl"],
];

const FORMS: Choices<boolean> = [
  [false, "List"],
  [true, "Sweep"],
];

const FIRST_ARC: DirectionSet = { type: "arc", from: 0, to: 180, count: 37 };

const TOGETHER =
  "The vibrating surfaces sound together with each source. To hear them alone, remove the sources.";

const isSet = <T extends object>(value: unknown): value is T =>
  typeof value === "object" && !Array.isArray(value);

function Place({ source, change }: { source: Source; change(source: Source): void }) {
  if (source.type === "together") return <Elsewhere what="Sources that sound together" />;
  if (source.type === "piston" || source.type === "bowl") {
    return (
      <>
        <TripleField
          label="Position (m)"
          value={source.position}
          onChange={(position) => change({ ...source, position })}
        />
        <TripleField
          label="Faces along"
          value={source.direction}
          onChange={(direction) => change({ ...source, direction })}
        />
        <NumberField
          label="Radius (m)"
          value={source.radius}
          onChange={(radius) => change({ ...source, radius })}
        />
        {source.type === "bowl" && (
          <NumberField
            label="Focal length (m)"
            value={source.focalLength}
            onChange={(focalLength) => change({ ...source, focalLength })}
          />
        )}
      </>
    );
  }
  if (source.type === "point") {
    const { position } = source;
    return (
      <TripleField
        label="Position (m)"
        value={position}
        onChange={(to) => change({ ...source, position: to })}
      />
    );
  }
  const { direction } = source;
  const turn = (to: typeof direction): void => change({ ...source, direction: to });
  const arc = isSet<DirectionSet>(direction) && direction.type === "arc" ? direction : undefined;
  if (isSet<DirectionSet>(direction) && (!arc || arc.axis || arc.start))
    return <Elsewhere what="A set of directions" />;
  return (
    <>
      {arc ? (
        <>
          <NumberField label="Headings" value={arc.count} onChange={(count) => turn({ ...arc, count })} />
          <OptionalField
            label="From (°)"
            placeholder="0"
            value={arc.from}
            onChange={(from) => turn({ ...arc, from })}
          />
          <OptionalField
            label="To (°)"
            placeholder="all round"
            value={arc.to}
            onChange={(to) => turn({ ...arc, to })}
          />
        </>
      ) : (
        <TripleField label="Travels along" value={direction as Vector3} onChange={turn} />
      )}
      <div class="whole">
        <Check
          label="Many headings, from +x towards +y"
          value={arc !== undefined}
          onChange={(on) => turn(on ? FIRST_ARC : [1, 0, 0])}
        />
      </div>
    </>
  );
}

export function SourcesSection({ input, onChange, outside }: Props) {
  const point: SingleSource = { type: "point", position: outside };
  const reach = Number(Math.hypot(...outside).toPrecision(2)) || 1;
  const face = {
    position: outside,
    direction: outside.map((part) => 0 - part) as Vector3,
    radius: reach / 10,
  };
  const fresh: Record<Source["type"], Source> = {
    plane: FIRST_SOURCE,
    point,
    piston: { type: "piston", ...face },
    bowl: { type: "bowl", ...face, focalLength: reach },
    together: { type: "together", sources: [point] },
  };
  const setSources = (sources: Source[]): void => onChange({ ...input, sources });
  if ((input.drivers?.length || input.hrtf) && !input.sources?.length) return null;
  return (
    <Section title="Sources" note="each is solved alone">
      <ItemList<Source> noun="source" items={input.sources ?? []} fresh={FIRST_SOURCE} onChange={setSources}>
        {(source, change) => (
          <Row>
            <Select<Source["type"]>
              label={source.name || "Kind"}
              value={source.type}
              choices={source.type === "together" ? [...SOURCES, ["together", "Several together"]] : SOURCES}
              onChange={(type) => change({ ...fresh[type], name: source.name })}
            />
            <Place source={source} change={change} />
            <ValueField
              label={source.type === "point" ? "At 1 m (Pa)" : "Amplitude (Pa)"}
              value={source.amplitude ?? 1}
              onChange={(amplitude) => change({ ...source, amplitude })}
            />
          </Row>
        )}
      </ItemList>
      <Notes kind="warning" texts={input.sources?.length && hasVibratingGroup(input) ? [TOGETHER] : []} />
    </Section>
  );
}

export function FrequenciesSection({ input, onChange, note }: Edit & { note?: string }) {
  const { frequencies } = input;
  const range = isSet<FrequencyRange>(frequencies) ? frequencies : undefined;
  const list = (typeof frequencies === "number" ? [frequencies] : frequencies) as number[];
  const set = (value: Case["frequencies"]): void => onChange({ ...input, frequencies: value });
  const setForm = (sweep: boolean): void => {
    if (range && !sweep) set([range.to]);
    if (range || !sweep) return;
    const to = Array.isArray(list) ? list.reduce((a, b) => Math.max(a, b)) : 1000;
    set({ from: to / 10, to, count: 10 });
  };
  return (
    <Section title="Frequencies" note={note}>
      <div class="line">
        <Segments label="Form" value={range !== undefined} choices={FORMS} onChange={setForm} />
        {range && (
          <Check
            label="Logarithmic"
            value={range.spacing === "log"}
            onChange={(log) => set({ ...range, spacing: log ? "log" : undefined })}
          />
        )}
      </div>
      {range ? (
        <div class="row thirds">
          <HertzField label="From (Hz)" value={range.from} onChange={(from) => set({ ...range, from })} />
          <HertzField label="To (Hz)" value={range.to} onChange={(to) => set({ ...range, to })} />
          <NumberField label="Count" value={range.count} onChange={(count) => set({ ...range, count })} />
        </div>
      ) : (
        <FrequenciesField label="Frequencies (Hz)" value={list} onChange={set} />
      )}
      {(range || list.length > 1 || input.interpolate) && (
        <Check
          label="Solve a few, and interpolate the rest"
          value={Boolean(input.interpolate)}
          onChange={(on) => onChange({ ...input, interpolate: on || undefined })}
        />
      )}
    </Section>
  );
}

const FAR_FIELDS: [Case["farField"], string][] = [
  [undefined, "None"],
  ["backscatter", "Back towards each source"],
  [ROUND_Z, "Every 5° round the z axis"],
];

export function OutputsSection({ input, onChange, outside }: Props) {
  const { points = [], farField } = input;
  const known = FAR_FIELDS.find(([each]) => JSON.stringify(each) === JSON.stringify(farField));
  return (
    <Section title="Outputs">
      <Select
        label="Far field"
        value={known ? known[0] : farField}
        choices={known ? FAR_FIELDS : [...FAR_FIELDS, [farField, "As the case lists it"]]}
        onChange={(value) => onChange({ ...input, farField: value })}
      />
      <ItemList<Readonly<Vector3> | PointSet>
        noun="point"
        items={isSet<PointSet>(points) ? [points] : points}
        fresh={outside}
        onChange={(items) => onChange({ ...input, points: items.length > 0 ? items : undefined })}
      >
        {(point, change) =>
          isSet<PointSet>(point) && point.type === "sphere" ? (
            <Row>
              <NumberField
                label="Sphere's radius (m)"
                value={point.radius}
                onChange={(radius) => change({ ...point, radius })}
              />
              <OptionalField
                label="Step (°)"
                placeholder="10"
                value={point.step}
                onChange={(step) => change({ ...point, step })}
              />
            </Row>
          ) : isSet<PointSet>(point) ? (
            <Elsewhere what={point.name ?? `The ${point.type} of points`} />
          ) : (
            <TripleField label="Microphone at (m)" value={point} onChange={change} />
          )
        }
      </ItemList>
    </Section>
  );
}
