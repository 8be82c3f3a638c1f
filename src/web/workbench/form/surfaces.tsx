import { counted } from "../../../base/text.js";
import type { Boundary, FluidSpec, Incidence } from "../../../case/case.js";
import { boundaryOf } from "../../../case/groups.js";
import { MATERIALS } from "../../../case/media.js";
import { css, groupColour } from "../../views/colours.js";
import { Check, type Choices, Select } from "../../views/controls.js";
import type { Preview } from "../../worker/examine.js";
import { withBoundary } from "./boundary.js";
import { type Edit, Elsewhere, NumberField, Row, Section, ValueField } from "./fields.js";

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

/** Each filling has a name, and the keys that it begins with. */
const FILLINGS: [string, FluidSpec][] = [
  ["By speed and density", { speed: 1480, density: 1000 }],
  ["Porous absorber", { flowResistivity: 10000 }],
  ["Air", { material: "air" }],
  ["Fresh water", { material: "water" }],
  ["Sea water", { material: "seawater" }],
];

interface Editing<T extends Boundary = Boundary> {
  boundary: T;
  change(boundary: Boundary): void;
}

const RESISTIVITY = "Flow resistivity (Pa·s/m²)";

function FluidValues({ boundary, change }: Editing<Extract<Boundary, { type: "fluid" }>>) {
  const set = (key: string) => (value: unknown) => change({ ...boundary, [key]: value });
  const { material, flowResistivity } = boundary;
  const { speed, density } = MATERIALS[material ?? "air"];
  const filling =
    flowResistivity === undefined ? FILLINGS.findIndex(([, fluid]) => fluid.material === material) : 1;
  return (
    <>
      <Row>
        <Select
          label="Filling"
          value={filling}
          choices={FILLINGS.map(([name], index) => [index, name] as const)}
          onChange={(index) => change({ type: "fluid", ...FILLINGS[index][1] })}
        />
      </Row>
      <Row>
        {flowResistivity === undefined ? (
          <>
            <ValueField label="Speed (m/s)" value={boundary.speed ?? speed} onChange={set("speed")} />
            <ValueField
              label="Density (kg/m³)"
              value={boundary.density ?? density}
              onChange={set("density")}
            />
          </>
        ) : (
          <NumberField label={RESISTIVITY} value={flowResistivity} onChange={set("flowResistivity")} />
        )}
      </Row>
    </>
  );
}

function Values({ boundary, change }: Editing) {
  const set = (key: string) => (value: unknown) => change({ ...boundary, [key]: value });
  switch (boundary.type) {
    case "rigid":
    case "soft":
    case "open":
      return null;
    case "fluid":
      return <FluidValues boundary={boundary} change={change} />;
    case "lining":
      return (
        <Row>
          <NumberField
            label={RESISTIVITY}
            value={boundary.flowResistivity}
            onChange={set("flowResistivity")}
          />
          <NumberField label="Thickness (m)" value={boundary.thickness} onChange={set("thickness")} />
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

export function Surfaces({ input, onChange, groups }: Edit & Pick<Preview, "groups">) {
  return (
    <Section title="Surfaces" note={counted(groups.length, "group")}>
      {groups.slice(0, MOST_GROUPS).map((group, index) => {
        const boundary = boundaryOf(input, groups, group);
        const change = (next: Boundary): void => onChange(withBoundary(input, groups, group, next));
        const retype = (type: Boundary["type"]): void =>
          change({ ...KINDS[type][1], ...(boundary.thin && mayBeThin(type) && { thin: true }) } as Boundary);
        return (
          <fieldset key={index} class="group" aria-label={`Group ${group.name}`}>
            <div class="heading">
              <i style={{ background: css(groupColour(index)) }} />
              <span title={`${group.name}: ${counted(group.panels, "panel")}`}>{group.name}</span>
              <Select quiet label="Condition" value={boundary.type} choices={CHOICES} onChange={retype} />
              <Check
                label="Thin"
                title="An open sheet, with fluid on both sides"
                disabled={!mayBeThin(boundary.type)}
                value={boundary.thin ?? false}
                onChange={(thin) => change({ ...boundary, thin: thin || undefined } as Boundary)}
              />
            </div>
            <Values boundary={boundary} change={change} />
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
    </Section>
  );
}
