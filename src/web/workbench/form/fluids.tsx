// These fields hold a fluid other than the medium: that of a body, or of a region.
import type { FluidSpec, RegionSpec } from "../../../case/case.js";
import { MATERIALS } from "../../../case/media.js";
import type { Vector3 } from "../../../linalg/vector3.js";
import { Select } from "../../views/controls.js";
import { someOrNone } from "./edits.js";
import { type Edit, ItemList, NumberField, Row, Section, TripleField, ValueField } from "./fields.js";

/** Each filling has a name, and the keys that it begins with. */
const FILLINGS: [string, FluidSpec][] = [
  ["By speed and density", { speed: 1480, density: 1000 }],
  ["Porous absorber", { flowResistivity: 10000 }],
  ["Air", { material: "air" }],
  ["Fresh water", { material: "water" }],
  ["Sea water", { material: "seawater" }],
];

export const RESISTIVITY = "Resistivity (Pa·s/m²)";

/** A new filling replaces all but the keys that are `kept`. */
export function FluidValues<T extends FluidSpec>({
  fluid,
  kept,
  change,
}: {
  fluid: T;
  kept: T;
  change(fluid: T): void;
}) {
  const set = (key: string) => (value: unknown) => change({ ...fluid, [key]: value });
  const { material, flowResistivity } = fluid;
  const { speed, density } = MATERIALS[material ?? "air"];
  const filling =
    flowResistivity === undefined ? FILLINGS.findIndex(([, each]) => each.material === material) : 1;
  return (
    <>
      <Row>
        <Select
          label="Filling"
          value={filling}
          choices={FILLINGS.map(([name], index) => [index, name] as const)}
          onChange={(index) => change({ ...kept, ...FILLINGS[index][1] })}
        />
      </Row>
      <Row>
        {flowResistivity === undefined ? (
          <>
            <ValueField label="Speed (m/s)" value={fluid.speed ?? speed} onChange={set("speed")} />
            <ValueField label="Density (kg/m³)" value={fluid.density ?? density} onChange={set("density")} />
          </>
        ) : (
          <NumberField label={RESISTIVITY} value={flowResistivity} onChange={set("flowResistivity")} />
        )}
      </Row>
    </>
  );
}

/** `inside` is a point at which a new region is put. */
export function RegionsSection({ input, onChange, inside }: Edit & { inside: Vector3 }) {
  const at = inside.map((value) => Number(value.toPrecision(4))) as Vector3;
  return (
    <Section title="Regions" note="the stuffing of a closed cell">
      <ItemList<RegionSpec>
        noun="region"
        items={input.regions ?? []}
        fresh={{ at, ...FILLINGS[1][1] }}
        onChange={(items) => onChange({ ...input, regions: someOrNone(items) })}
      >
        {(region, change) => (
          <>
            <TripleField
              label={`${region.name ?? "The cell"} round (m)`}
              value={region.at}
              onChange={(to) => change({ ...region, at: to })}
            />
            <FluidValues fluid={region} kept={{ name: region.name, at: region.at }} change={change} />
          </>
        )}
      </ItemList>
    </Section>
  );
}
