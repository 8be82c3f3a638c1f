// This section holds the ears of an HRTF, and the options of its SOFA file.
import type { Ears, SofaOptions } from "../../../case/case.js";
import type { Vector3 } from "../../../linalg/vector3.js";
import type { Group } from "../../../mesh/mesh.js";
import { Check, type Choices, Select } from "../../views/controls.js";
import type { Picking } from "../picking.js";
import { isKeyOf } from "./edits.js";
import { type Edit, Section, TripleField } from "./fields.js";

const SIDES = [
  ["left", "Left ear"],
  ["right", "Right ear"],
] as const;

const RATES = [undefined, 44_100, 48_000];

type Props = Edit & { groups: Group[]; onPick(picking: Picking): void };

export function HeadSection({ input, onChange, groups, onPick }: Props) {
  const { hrtf, sofa, drivers, domain } = input;
  if (!hrtf && (drivers?.length || domain === "interior")) return null;
  // Text that names no group is a position that is still being typed.
  const isGroup = (text: string): boolean => groups.some((group) => isKeyOf(text, group, groups));
  const setEars = (part: Ears): void => onChange({ ...input, hrtf: { ...hrtf, ...part } });
  const setSofa = (part: SofaOptions): void => onChange({ ...input, sofa: { ...sofa, ...part } });
  const rates: Choices<number | undefined> = [...new Set([...RATES, sofa?.samplingRate])].map((rate) => [
    rate,
    rate ? `${rate / 1000} kHz` : "Twice the highest frequency",
  ]);
  return (
    <Section title="Head" note={hrtf ? "the ears are the sources" : "for an HRTF"}>
      {hrtf &&
        SIDES.map(([side, label]) => {
          const ear = hrtf[side];
          return (
            <div key={side} class="row ear">
              {ear === undefined || (typeof ear === "string" && isGroup(ear)) ? (
                <p class="aside">
                  {label}: {ear === undefined ? "none" : `the group “${ear}”`}.
                </p>
              ) : (
                <TripleField
                  label={`${label} (m)`}
                  value={ear as Vector3}
                  onChange={(at) => setEars({ [side]: at })}
                />
              )}
              <button
                type="button"
                aria-label={`Pick the ${side} ear`}
                onClick={() => onPick({ ears: [side] })}
              >
                Pick
              </button>
            </div>
          );
        })}
      {hrtf && (
        <>
          <Select
            label="Sampling rate of the SOFA file"
            value={sofa?.samplingRate}
            choices={rates}
            onChange={(samplingRate) => setSofa({ samplingRate })}
          />
          <Check
            label="Equalise that file to the diffuse field"
            value={sofa?.diffuseField ?? false}
            onChange={(on) => setSofa({ diffuseField: on || undefined })}
          />
        </>
      )}
      <button
        type="button"
        class="plain add"
        onClick={() =>
          hrtf
            ? onChange({ ...input, hrtf: undefined, sofa: undefined })
            : onPick({ ears: ["left", "right"] })
        }
      >
        {hrtf ? "Remove the ears" : "+ Pick the ears on the model"}
      </button>
    </Section>
  );
}
