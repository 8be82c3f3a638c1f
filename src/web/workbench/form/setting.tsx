// These sections hold the mesh, the medium and the mirror planes.
import type { Case, MeshSpec, Plane } from "../../../case/case.js";
import { DEFAULT_ACCURACY, errorInWords } from "../../../case/entries.js";
import { MATERIALS } from "../../../case/media.js";
import { UNITS, type Unit } from "../../../mesh/units.js";
import { Check, type Choices, Select } from "../../views/controls.js";
import { fileName, meshSpec } from "../project.js";
import { withMesh, withUnits } from "./edits.js";
import { type Edit, ItemList, NumberField, Row, Section, ValueField } from "./fields.js";

const UNIT_CHOICES = Object.keys(UNITS).map((unit) => [unit as Unit, unit === "um" ? "µm" : unit] as const);

const MEDIA: [string, Pick<Case, "medium" | "referencePressure">][] = [
  ["Air", { medium: undefined, referencePressure: undefined }],
  ["Fresh water", { medium: { material: "water" }, referencePressure: 1e-6 }],
  ["Sea water", { medium: { material: "seawater" }, referencePressure: 1e-6 }],
];

const DOMAINS: Choices<Case["domain"]> = [
  ["exterior", "Outside"],
  ["interior", "Inside (a room)"],
];

const ORDERS: Choices<Case["order"]> = [
  ["auto", "Automatic"],
  [0, "0, constant"],
  [1, "1, linear"],
  [2, "2, quadratic"],
  [3, "3, cubic"],
];

const ACCURACIES = [0.1, DEFAULT_ACCURACY, 0.01, 0.001, false] as const;

const AXES = (["z", "y", "x"] as const).map((axis) => [axis, axis] as const);

const WALLS: Choices<Plane["type"]> = [
  ["rigid", "Rigid"],
  ["soft", "Soft"],
];

export function MeshSection({ input, onChange }: Edit) {
  const spec = meshSpec(input);
  const change = (part: Partial<MeshSpec>): Case => withMesh(input, part);
  const setUnits = (units?: Unit): void => onChange(withUnits(input, units));
  const { maxEdge } = spec;
  const unitChoices: Choices<Unit | undefined> = spec.units
    ? UNIT_CHOICES
    : [[undefined, "m, assumed"], ...UNIT_CHOICES];
  const refinements: Choices<typeof maxEdge> = [
    [undefined, "As they are"],
    ["auto", "Split as needed"],
    ...(typeof maxEdge === "number" ? [[maxEdge, `Split to ${maxEdge} m`] as const] : []),
  ];
  const smooth = "smooth" in spec ? spec.smooth : undefined;
  const smoothings: Choices<typeof smooth> = [
    [undefined, "As the file has them"],
    [true, "Smoothed into a curved body"],
    [false, "They are the true shape"],
    ...(typeof smooth === "number" ? [[smooth, `Smoothed, with creases from ${smooth}°`] as const] : []),
  ];
  const { order = "auto", accuracy = DEFAULT_ACCURACY } = input;
  const accuracies: Choices<number | false> = [...new Set([...ACCURACIES, accuracy])].map((each) => [
    each,
    each === false ? "No estimate" : errorInWords(each),
  ]);
  return (
    <Section title="Mesh" note={"file" in spec ? fileName(spec.file) : "shape" in spec ? spec.shape : ""}>
      <Row>
        <Select label="Units" value={spec.units} choices={unitChoices} onChange={setUnits} />
        <Select
          label="Panels (maxEdge)"
          value={maxEdge}
          choices={refinements}
          onChange={(value) => onChange(change({ maxEdge: value }))}
        />
      </Row>
      {!("shape" in spec) && (
        <Select
          label="Facets"
          value={smooth}
          choices={smoothings}
          onChange={(value) => onChange(change({ smooth: value }))}
        />
      )}
      <Row>
        <Select
          label="Order"
          value={order}
          choices={ORDERS}
          onChange={(value) => onChange({ ...input, order: value === "auto" ? undefined : value })}
        />
        <Select
          label="Accuracy"
          value={accuracy}
          choices={accuracies}
          onChange={(value) =>
            onChange({ ...input, accuracy: value === DEFAULT_ACCURACY ? undefined : value })
          }
        />
      </Row>
    </Section>
  );
}

export function MediumSection({ input, onChange }: Edit) {
  const named = MATERIALS[input.medium?.material ?? "air"];
  const { speed = named.speed, density = named.density, attenuation, flowResistivity } = input.medium ?? {};
  const known = MEDIA.findIndex(([, { medium }]) => {
    const fluid = MATERIALS[medium?.material ?? "air"];
    return fluid.speed === speed && fluid.density === density && !attenuation && !flowResistivity;
  });
  const choices = [...MEDIA.map(([name], index) => [index, name] as const), [-1, "Other"] as const];
  const set = (key: string) => (value: unknown) =>
    onChange({ ...input, medium: { ...input.medium, [key]: value } });
  return (
    <Section title="Medium">
      <Row>
        <Select
          label="Fluid"
          value={known}
          choices={known < 0 ? choices : choices.slice(0, -1)}
          onChange={(index) => onChange({ ...input, ...MEDIA[index][1] })}
        />
        <Select
          label="Side of the mesh"
          value={input.domain ?? "exterior"}
          choices={DOMAINS}
          onChange={(domain) =>
            onChange({ ...input, domain, ...(domain === "interior" && { farField: undefined }) })
          }
        />
      </Row>
      <Row>
        <ValueField label="Speed (m/s)" value={speed} onChange={set("speed")} />
        <ValueField label="Density (kg/m³)" value={density} onChange={set("density")} />
      </Row>
    </Section>
  );
}

const FACINGS: Choices<Plane["facing"]> = [
  [undefined, "The side of the mesh"],
  ["+", "The positive side; the mesh may be sunk"],
  ["-", "The negative side; the mesh may be sunk"],
];

export function PlanesSection({ input, onChange, baffle }: Edit & { baffle?: Plane }) {
  const { planes = [] } = input;
  const free = AXES.find(([axis]) => planes.every((plane) => plane.axis !== axis));
  return (
    <Section title="Mirror planes" note="a ground, a baffle or a symmetry">
      <ItemList<Plane>
        noun="plane"
        items={planes}
        fresh={free && { axis: free[0], at: 0 }}
        onChange={(items) => onChange({ ...input, planes: items.length > 0 ? items : undefined })}
      >
        {(plane, change) => (
          <>
            <div class="row thirds">
              <Select
                label="Across"
                value={plane.axis}
                choices={AXES}
                onChange={(axis) => change({ ...plane, axis })}
              />
              <NumberField label="At (m)" value={plane.at ?? 0} onChange={(at) => change({ ...plane, at })} />
              <Select
                label="Kind"
                value={plane.type ?? "rigid"}
                choices={WALLS}
                onChange={(type) => change({ ...plane, type })}
              />
            </div>
            <Select
              label="Fluid on"
              value={plane.facing}
              choices={FACINGS}
              onChange={(facing) => change({ ...plane, facing })}
            />
            <Check
              label="The mirrored half is real"
              value={plane.symmetry ?? false}
              onChange={(symmetry) => change({ ...plane, symmetry: symmetry || undefined })}
            />
          </>
        )}
      </ItemList>
      {baffle && planes.every(({ axis, facing }) => axis !== baffle.axis && !facing) && (
        <button
          type="button"
          class="plain add"
          onClick={() => onChange({ ...input, planes: [...planes, baffle] })}
        >
          + Set it in an infinite baffle
        </button>
      )}
    </Section>
  );
}
