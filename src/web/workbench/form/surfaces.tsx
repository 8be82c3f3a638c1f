import { counted } from "../../../base/text.js";
import type { Boundary } from "../../../case/case.js";
import { MATERIALS } from "../../../case/media.js";
import { css, groupColour } from "../../views/colours.js";
import { Check, Select } from "../../views/controls.js";
import type { Preview } from "../../worker/examine.js";
import { boundaryOf, withBoundary } from "./boundary.js";
import { type Edit, Elsewhere, Row, Section, ValueField } from "./fields.js";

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
  fluid: ["Fluid body", { type: "fluid", speed: 1480, density: 1000 }],
};

const CHOICES = Object.values(KINDS).map(([name, { type }]) => [type, name] as const);

function valueLabel(boundary: Boundary): string {
  if ("motion" in boundary && boundary.motion) return "Factor of its motion";
  if ("file" in boundary && boundary.file) return "Factor of its file";
  const normalised = "normalised" in boundary && boundary.normalised;
  if (boundary.type === "impedance") return `Impedance (${normalised ? "ρc" : "Pa·s/m"})`;
  if (boundary.type === "transfer") return `Transfer impedance (${normalised ? "ρc" : "Pa·s/m"})`;
  if (boundary.type === "admittance") return `Admittance (${normalised ? "1/ρc" : "m/(Pa·s)"})`;
  return boundary.type === "velocity" ? "Velocity (m/s)" : "Pressure (Pa)";
}

function Values({ boundary, change }: { boundary: Boundary; change(boundary: Boundary): void }) {
  const set = (key: string) => (value: unknown) => change({ ...boundary, [key]: value });
  if (boundary.type === "rigid" || boundary.type === "soft" || boundary.type === "open") return null;
  if (boundary.type === "fluid") {
    return (
      <Row>
        <ValueField
          label="Speed (m/s)"
          value={boundary.speed ?? MATERIALS[boundary.material ?? "air"].speed}
          onChange={set("speed")}
        />
        <ValueField
          label="Density (kg/m³)"
          value={boundary.density ?? MATERIALS[boundary.material ?? "air"].density}
          onChange={set("density")}
        />
      </Row>
    );
  }
  const value = "value" in boundary ? boundary.value : undefined;
  return (
    <Row>
      <ValueField complex label={valueLabel(boundary)} value={value ?? 1} onChange={set("value")} />
    </Row>
  );
}

export function Surfaces({ input, onChange, groups }: Edit & Pick<Preview, "groups">) {
  return (
    <Section title="Surfaces" note={counted(groups.length, "group")}>
      {groups.slice(0, MOST_GROUPS).map((group, index) => {
        const boundary = boundaryOf(input, groups, group);
        const change = (next: Boundary): void => onChange(withBoundary(input, groups, group, next));
        const retype = (type: Boundary["type"]): void =>
          change({ ...KINDS[type][1], ...(boundary.thin && type !== "fluid" && { thin: true }) } as Boundary);
        return (
          <fieldset key={index} class="group" aria-label={`Group ${group.name}`}>
            <div class="heading">
              <i style={{ background: css(groupColour(index)) }} />
              <span title={`${group.name}: ${counted(group.panels, "panel")}`}>{group.name}</span>
              <Select quiet label="Condition" value={boundary.type} choices={CHOICES} onChange={retype} />
              <Check
                label="Thin"
                title="An open sheet, with fluid on both sides"
                disabled={boundary.type === "fluid"}
                value={boundary.thin ?? false}
                onChange={(thin) => change({ ...boundary, thin: thin || undefined } as Boundary)}
              />
            </div>
            <Values boundary={boundary} change={change} />
          </fieldset>
        );
      })}
      {groups.length > MOST_GROUPS && <Elsewhere what="The rest of the list" />}
    </Section>
  );
}
