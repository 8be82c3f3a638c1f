// Faces and ears are picked by clicks on the model. Each click is kept in the case, as one of the mesh's "picks" or as an ear.
import type { Case } from "../../case/case.js";
import type { Driver } from "../../case/loudspeaker.js";
import { length, type Vector3 } from "../../linalg/vector3.js";
import { formatNumber } from "../../mesh/describe.js";
import { DEFAULT_CREASE, type FacePick } from "../../mesh/picks.js";
import type { Preview } from "../worker/examine.js";
import { picksOf, withFacePicks } from "./form/edits.js";
import { type Edit, OptionalField, TripleField } from "./form/fields.js";

/** Clicks add faces to this group. With `driver`, the first of them makes it a driver of these parameters. */
interface FacePicking {
  group: string;
  driver?: Omit<Driver, "groups">;
}

/** Each click sets the first of these ears that is left. */
interface EarPicking {
  ears: ("left" | "right")[];
}

export type Picking = FacePicking | EarPicking;

/** Returns what is still to be picked after a click. */
export function afterClick(picking: Picking): Picking | undefined {
  if (!("ears" in picking)) return picking;
  return picking.ears.length > 1 ? { ears: picking.ears.slice(1) } : undefined;
}

/** A point keeps this many digits of the model's size. */
const DIGITS = 4;

export function withClick(input: Case, picking: Picking, point: Vector3, { size }: Preview): Case {
  const step = 10 ** (Math.floor(Math.log10(length(size))) - DIGITS);
  const at = point.map((value) => Number((Math.round(value / step) * step).toPrecision(12)) + 0) as Vector3;
  if ("ears" in picking) return { ...input, hrtf: { ...input.hrtf, [picking.ears[0]]: at } };
  const { group, driver } = picking;
  const picks = picksOf(input);
  const last = picks.findLast((pick) => pick.group === group);
  const picked = withFacePicks(input, [...picks, { group, at, crease: last?.crease }]);
  return driver && !last
    ? { ...picked, drivers: [...(input.drivers ?? []), { ...driver, groups: [group] }] }
    : picked;
}

type Props = Edit & { picking: Picking; preview?: Preview; onPick(picking?: Picking): void };

export function PickingBar({ picking, ...rest }: Props) {
  if (!("ears" in picking)) return <FaceBar picking={picking} {...rest} />;
  return (
    <section class="picking" aria-label="Picking an ear">
      <p>
        <strong>Click the {picking.ears[0]} ear, at the entrance of its canal.</strong>
        <span class="label">
          With the nose at +x and the top at +z, it lies at {picking.ears[0] === "left" ? "+y" : "−y"}. Drag
          to turn the model.
        </span>
      </p>
      <button type="button" class="primary" onClick={() => rest.onPick(undefined)}>
        Done
      </button>
    </section>
  );
}

/** The fields are those of the last click. */
function FaceBar({ input, onChange, picking, preview, onPick }: Props & { picking: FacePicking }) {
  const picks = picksOf(input);
  const index = picks.findLastIndex(({ group }) => group === picking.group);
  const last: FacePick | undefined = picks[index];
  const change = (part: Partial<FacePick>): void =>
    onChange(withFacePicks(input, picks.with(index, { ...picks[index], ...part })));
  const undo = (): void => {
    // A driver goes with its last faces, so its data sheet waits here for the next click.
    const driver = input.drivers?.find(({ groups }) => groups.every((group) => group === picking.group));
    onPick({ ...picking, driver });
    onChange(withFacePicks(input, picks.toSpliced(index, 1)));
  };
  const area = last && preview?.groups.find(({ name }) => name === picking.group)?.area;
  return (
    <section class="picking" aria-label="Picking faces">
      <p>
        <strong>Click the faces of “{picking.group}”.</strong>
        <span class="label">
          {area
            ? `It has ${area < 1 ? `${formatNumber(1e4 * area, 3)} cm²` : `${formatNumber(area, 3)} m²`}. Each further click adds to it.`
            : "A click takes all up to a crease. Drag to turn the model."}
        </span>
      </p>
      <fieldset disabled={!last} aria-label="The last click">
        <OptionalField
          label="Crease (°)"
          placeholder={String(DEFAULT_CREASE)}
          value={last?.crease}
          onChange={(crease) => change({ crease })}
        />
        <OptionalField
          label="Radius (m)"
          placeholder="any"
          value={last?.radius}
          onChange={(radius) => change({ radius })}
        />
        <TripleField label="From (m)" value={last?.at ?? [0, 0, 0]} onChange={(at) => change({ at })} />
        <button type="button" onClick={undo}>
          Undo
        </button>
      </fieldset>
      <button type="button" class="primary" onClick={() => onPick(undefined)}>
        Done
      </button>
    </section>
  );
}
