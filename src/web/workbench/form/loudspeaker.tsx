// These sections hold the drivers, in the units of a data sheet, and the circles on which a loudspeaker is measured.
import { useEffect, useRef } from "preact/hooks";
import type {
  Driver,
  DriverSummary,
  Port,
  Speaker,
  SpeakerSummary,
  ThieleSmall,
} from "../../../case/loudspeaker.js";
import { namesLike } from "../../../case/names.js";
import type { Vector3 } from "../../../linalg/vector3.js";
import { formatNumber } from "../../../mesh/describe.js";
import { Check, type Choices, Select } from "../../views/controls.js";
import type { Preview } from "../../worker/examine.js";
import type { Picking } from "../picking.js";
import { freshName, picksOf, someOrNone } from "./edits.js";
import {
  DirectionField,
  type Edit,
  ItemList,
  NameField,
  OptionalField,
  Row,
  Section,
  TripleField,
} from "./fields.js";

/** Each parameter has a unit on a data sheet, which is this many SI units. */
const SHEET: [keyof ThieleSmall, unit: string, size: number][] = [
  ["Re", "Ω", 1],
  ["Le", "mH", 1e-3],
  ["Fs", "Hz", 1],
  ["Qms", "", 1],
  ["Qes", "", 1],
  ["Qts", "", 1],
  ["Vas", "litres", 1e-3],
  ["Sd", "cm²", 1e-4],
  ["Bl", "T·m", 1],
  ["Mms", "g", 1e-3],
  ["Cms", "mm/N", 1e-3],
  ["Rms", "kg/s", 1],
  ["Mmd", "g", 1e-3],
];

const KINDS: Record<DriverSummary["kind"], string> = {
  motor: "Grey figures follow from those typed.",
  passive: "With no Re, it is a passive radiator.",
  piston: "It moves at 1 m/s until a data sheet is typed in: Re, Fs, Qms, Qes and Vas will do.",
};

const roundedTriple = (triple?: Readonly<Vector3>): string | undefined =>
  triple?.map((value) => formatNumber(Math.abs(value) < 1e-9 ? 0 : value, 3)).join(", ");

interface DriverProps {
  driver: Driver;
  /** This is the driver as it was understood, if the case is sound. */
  summary?: DriverSummary;
  change(driver: Driver): void;
}

function DriverFields({ driver, summary, change }: DriverProps) {
  const set = (key: keyof Driver) => (value: unknown) => change({ ...driver, [key]: value });
  const follows = { Sd: summary?.area, ...summary?.parameters };
  return (
    <>
      <Row>
        <NameField label="Name" placeholder={driver.groups[0]} value={driver.name} onChange={set("name")} />
        <DirectionField
          label="Moves along"
          placeholder={roundedTriple(summary?.axis)}
          value={driver.axis}
          onChange={set("axis")}
        />
      </Row>
      <div class="row thirds">
        {SHEET.map(([key, unit, size]) => (
          <OptionalField
            key={key}
            label={unit ? `${key} (${unit})` : key}
            unit={size}
            placeholder={follows[key] === undefined ? "" : formatNumber(follows[key] / size, 3)}
            value={driver[key]}
            onChange={set(key)}
          />
        ))}
        <OptionalField
          label="Voltage (V)"
          placeholder={String(summary?.voltage ?? "")}
          value={driver.voltage}
          onChange={set("voltage")}
        />
      </div>
      <OptionalField
        label="Sealed volume behind it (litres)"
        unit={1e-3}
        placeholder={summary && (summary.hasBack ? "its back is meshed" : "none: its back is unloaded")}
        value={driver.rearVolume}
        onChange={set("rearVolume")}
      />
      <p class="aside">
        Its faces: {driver.groups.join(", ")}. {summary && KINDS[summary.kind]}
      </p>
    </>
  );
}

type Props = Edit & { preview?: Preview };

export function DriversSection({
  input,
  onChange,
  preview,
  onPick,
}: Props & { onPick(picking: Picking): void }) {
  const { drivers = [] } = input;
  const [button, count] = [useRef<HTMLButtonElement>(null), useRef(drivers.length)];
  // A new driver's data sheet is brought into view, since it is what comes next.
  useEffect(() => {
    if (drivers.length > count.current) button.current?.scrollIntoView({ block: "nearest" });
    count.current = drivers.length;
  }, [drivers.length]);
  if (input.hrtf) return null;
  return (
    <Section title="Loudspeaker drivers" note={drivers.length > 1 ? "each is driven alone" : undefined}>
      <ItemList<Driver>
        noun="driver"
        items={drivers}
        onChange={(items) => onChange({ ...input, drivers: someOrNone(items) })}
      >
        {(driver, change) => (
          <DriverFields
            driver={driver}
            change={change}
            summary={preview?.drivers?.find(({ name }) => name === (driver.name ?? driver.groups[0]))}
          />
        )}
      </ItemList>
      <button
        ref={button}
        type="button"
        class="plain add"
        onClick={() => onPick({ group: freshName(input, preview?.groups ?? [], "driver"), driver: {} })}
      >
        + Pick a driver on the model
      </button>
    </Section>
  );
}

const STEPS: Choices<Speaker["step"]> = [
  [10, "10°"],
  [undefined, "5°"],
  [2.5, "2.5°"],
  [2, "2°"],
  [1, "1°"],
];

interface SpeakerProps {
  speaker: Speaker;
  placed?: SpeakerSummary;
  groups: string[];
  change(speaker: Speaker): void;
}

function SpeakerFields({ speaker, placed, groups, change }: SpeakerProps) {
  const set = (key: keyof Speaker) => (value: unknown) => change({ ...speaker, [key]: value });
  const { origin = [0, 0, 0], step, ports = [] } = speaker;
  // Text in the place of a point is a group's name if there is such a group, and otherwise a point half typed.
  const named = typeof origin === "string" ? namesLike(origin, groups)[0] : undefined;
  const centres: Choices<string | undefined> = [
    [undefined, "A point"],
    ...groups.map((name) => [name, name] as const),
  ];
  const middle = (placed?.origin ?? [0, 0, 0]).map((value) => Number(value.toFixed(5)) + 0) as Vector3;
  return (
    <>
      <Row>
        <Select
          label="Centred on"
          value={named}
          choices={centres}
          onChange={(name) => set("origin")(name ?? middle)}
        />
        {named === undefined && (
          <TripleField label="Centre (m)" value={origin as Vector3} onChange={set("origin")} />
        )}
      </Row>
      <Row>
        <DirectionField
          label="Front"
          placeholder={roundedTriple(placed?.front)}
          value={speaker.front}
          onChange={set("front")}
        />
        <DirectionField
          label="Up"
          placeholder={roundedTriple(placed?.up)}
          value={speaker.up}
          onChange={set("up")}
        />
        <OptionalField
          label="Distance (m)"
          placeholder="2"
          value={speaker.distance}
          onChange={set("distance")}
        />
        <Select label="Step" value={step === 5 ? undefined : step} choices={STEPS} onChange={set("step")} />
      </Row>
      <ItemList<Port>
        noun="port"
        items={ports}
        fresh={{ at: middle }}
        onChange={(items) => set("ports")(someOrNone(items))}
      >
        {(port, changePort) => (
          <TripleField
            label="The air's speed at (m)"
            value={port.at}
            onChange={(at) => changePort({ ...port, at })}
          />
        )}
      </ItemList>
    </>
  );
}

export function SpeakerSection({ input, onChange, preview }: Props) {
  const { speaker, drivers, sources = [] } = input;
  if (!speaker && (input.hrtf || sources.some(({ type }) => type === "plane"))) return null;
  const groups = [
    ...(preview?.groups ?? []).map(({ name }) => name),
    ...picksOf(input).map(({ group }) => group),
  ];
  return (
    <Section title="Loudspeaker measurement">
      <Check
        label="Polars, spinorama and FRD files"
        value={speaker !== undefined}
        onChange={(on) =>
          onChange({ ...input, speaker: on ? { origin: drivers?.[0]?.groups[0] } : undefined })
        }
      />
      {speaker && (
        <SpeakerFields
          speaker={speaker}
          placed={preview?.speaker}
          groups={[...new Set(groups)]}
          change={(next) => onChange({ ...input, speaker: next })}
        />
      )}
    </Section>
  );
}
