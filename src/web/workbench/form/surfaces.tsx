import { counted } from "../../../base/text.js";
import type { Boundary, Case, Incidence } from "../../../case/case.js";
import { boundaryOf, keyOf } from "../../../case/groups.js";
import { css, groupColour } from "../../views/colours.js";
import { Check, type Choices, Select } from "../../views/controls.js";
import type { Preview } from "../../worker/examine.js";
import type { Picking } from "../picking.js";
import { withBoundary } from "./boundary.js";
import { driverOf, freshName, picksOf, withDriver, withFacePicks } from "./edits.js";
import { type Edit, Elsewhere, NumberField, OptionalField, Row, Section, ValueField } from "./fields.js";
import { FluidValues, RESISTIVITY } from "./fluids.js";

const MOST_GROUPS = 60;

/** Each kind has a name, and a condition that it begins as. */
const KINDS: Record<Boundary["type"], [string, Boundary]> = {
  rigid: ["Rigid", { type: "rigid" }],
  soft: ["Soft (p = 0)", { type: "soft" }],
  velocity: ["Vibrating", { type: "velocity", value: 0.01 }],
  pressure: ["Given pressure", { type: "pressure", value: 1 }],
  impedance: ["Impedance", { type: "impedance", value: 413 }],
  admittance: ["Admittance", { type: "admittance", value: 0.001 }],
  open: ["Open", { type: "open" }],
  transfer: ["Cloth", { type: "transfer", value: 250 }],
  lining: ["Porous lining", { type: "lining", flowResistivity: 10000, thickness: 0.05 }],
  absorption: ["Absorption coefficient", { type: "absorption", value: 0.3, incidence: "random" }],
  anechoic: ["Anechoic end", { type: "anechoic" }],
  fluid: ["Fluid body", { type: "fluid", speed: 1480, density: 1000 }],
};

const CHOICES = Object.values(KINDS).map(([name, { type }]) => [type, name] as const);

const mayBeThin = (type: Boundary["type"]): boolean => type !== "fluid" && type !== "anechoic";

function valueLabel(boundary: Boundary): string {
  if ("motion" in boundary && boundary.motion) return "Factor of its motion";
  if ("file" in boundary && boundary.file) return "Factor of its file";
  const normalised = "normalised" in boundary && boundary.normalised;
  if (boundary.type === "impedance") return `Impedance (${normalised ? "ρc" : "Pa·s/m"})`;
  if (boundary.type === "transfer") return `Transfer impedance (${normalised ? "ρc" : "Pa·s/m"})`;
  if (boundary.type === "admittance") return `Admittance (${normalised ? "1/ρc" : "m/(Pa·s)"})`;
  return boundary.type === "velocity" ? "Velocity (m/s)" : "Pressure (Pa)";
}

const INCIDENCES: Choices<Incidence> = [
  ["random", "Random (a room)"],
  ["normal", "Normal (a tube)"],
];

interface Editing {
  boundary: Boundary;
  change(boundary: Boundary): void;
}

function Values({ boundary, change }: Editing) {
  const set = (key: string) => (value: unknown) => change({ ...boundary, [key]: value });
  switch (boundary.type) {
    case "rigid":
    case "soft":
    case "open":
      return null;
    case "fluid":
      return <FluidValues<typeof boundary> fluid={boundary} kept={{ type: "fluid" }} change={change} />;
    case "lining":
      return (
        <Row>
          <NumberField
            label={RESISTIVITY}
            value={boundary.flowResistivity}
            onChange={set("flowResistivity")}
          />
          <NumberField label="Thickness (m)" value={boundary.thickness} onChange={set("thickness")} />
          <OptionalField
            label="Air gap behind (m)"
            placeholder="0"
            value={boundary.gap}
            onChange={set("gap")}
          />
        </Row>
      );
    case "absorption":
      return (
        <Row>
          <ValueField label="Coefficient" value={boundary.value} onChange={set("value")} />
          <Select
            label="Incidence"
            value={boundary.incidence}
            choices={INCIDENCES}
            onChange={set("incidence")}
          />
        </Row>
      );
    case "anechoic":
      return (
        <Row>
          <ValueField
            label="Incoming wave (Pa)"
            value={boundary.value ?? 0}
            onChange={(value) => set("value")(value === 0 ? undefined : value)}
          />
        </Row>
      );
    default:
      return (
        <Row>
          <ValueField
            complex
            label={valueLabel(boundary)}
            value={boundary.value ?? 1}
            onChange={set("value")}
          />
        </Row>
      );
  }
}

type Props = Edit & Pick<Preview, "groups" | "mouth"> & { onPick(picking: Picking): void };

/** These come from the case and not from the mesh, so that a faulty pick can be removed too. */
function PickedGroups({ input, onChange, groups, onPick }: Props) {
  const picks = picksOf(input);
  return (
    <>
      {[...new Set(picks.map(({ group }) => group))].map((name) => (
        <fieldset key={name} class="picked" aria-label={`Picks of ${name}`}>
          <span class="label">
            {name}: {counted(picks.filter(({ group }) => group === name).length, "click")}
          </span>
          <button type="button" class="plain add" onClick={() => onPick({ group: name })}>
            Change
          </button>
          <button
            type="button"
            class="plain add"
            onClick={() =>
              onChange(
                withFacePicks(
                  input,
                  picks.filter(({ group }) => group !== name),
                ),
              )
            }
          >
            Remove
          </button>
        </fieldset>
      ))}
      <button
        type="button"
        class="plain add"
        onClick={() => onPick({ group: freshName(input, groups, "part") })}
      >
        + Pick faces as a new group
      </button>
    </>
  );
}

export function Surfaces(props: Props) {
  const { input, onChange, groups, mouth } = props;
  const { drivers = [] } = input;
  // A number stands for the driver with that index.
  const choices: Choices<Boundary["type"] | number> = [
    ...CHOICES,
    ...drivers.map(({ name, groups: [first] }, index) => [index, `Driver: ${name ?? first}`] as const),
    [drivers.length, "A new driver"],
  ];
  return (
    <Section title="Surfaces" note={counted(groups.length, "group")}>
      {groups.slice(0, MOST_GROUPS).map((group, index) => {
        const isOpen = index === mouth && keyOf(input, group, groups) === undefined;
        const boundary = isOpen ? KINDS.open[1] : boundaryOf(input, groups, group);
        const change = (next: Boundary): void => onChange(withBoundary(input, groups, group, next));
        const driver = driverOf(input, groups, group);
        const retyped = (type: Boundary["type"] | number): Case => {
          if (typeof type === "number") return withDriver(input, groups, group, type);
          const next = {
            ...KINDS[type][1],
            ...(boundary.thin && mayBeThin(type) && { thin: true }),
          } as Boundary;
          return withBoundary(withDriver(input, groups, group, -1), groups, group, next);
        };
        return (
          <fieldset key={index} class="group" aria-label={`Group ${group.name}`}>
            <div class="heading">
              <i style={{ background: css(groupColour(index)) }} />
              <span title={`${group.name}: ${counted(group.panels, "panel")}`}>{group.name}</span>
              <Select
                quiet
                label="Condition"
                value={driver < 0 ? boundary.type : driver}
                choices={choices}
                onChange={(type) => onChange(retyped(type))}
              />
              <Check
                label="Thin"
                title="An open sheet, with fluid on both sides"
                disabled={!mayBeThin(boundary.type)}
                value={boundary.thin ?? false}
                onChange={(thin) => change({ ...boundary, thin: thin || undefined } as Boundary)}
              />
            </div>
            {driver < 0 && <Values boundary={boundary} change={change} />}
            {(boundary.type === "rigid" || boundary.type === "velocity") && (
              <Check
                label="Wall losses"
                title="The viscous and thermal boundary layers, which damp ports and pipes"
                value={boundary.losses ?? false}
                onChange={(losses) => change({ ...boundary, losses: losses || undefined })}
              />
            )}
          </fieldset>
        );
      })}
      {groups.length > MOST_GROUPS && <Elsewhere what="The rest of the list" />}
      <PickedGroups {...props} />
    </Section>
  );
}
