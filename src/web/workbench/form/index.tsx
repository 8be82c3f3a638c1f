import { useRef } from "preact/hooks";
import { length, type Vector3 } from "../../../linalg/vector3.js";
import type { Preview } from "../../worker/examine.js";
import type { Picking } from "../picking.js";
import type { Project } from "../project.js";
import type { Edit } from "./fields.js";
import { RegionsSection } from "./fluids.js";
import { HeadSection } from "./head.js";
import { DriversSection, SpeakerSection } from "./loudspeaker.js";
import { MediumSection, MeshSection, PlanesSection } from "./setting.js";
import { FrequenciesSection, OutputsSection, SourcesSection } from "./sound.js";
import { Surfaces } from "./surfaces.js";

/** Returns a round point to one side of the body, along x. */
function beside({ scene, size }: Preview, side: number): Vector3 {
  const step = 10 ** Math.floor(Math.log10(length(size) / 5));
  return scene.origin.map((value, axis) => {
    const exact = value + (axis === 0 ? side * length(size) : 0);
    return Number((Math.round(exact / step) * step).toPrecision(12));
  }) as Vector3;
}

type Props = Edit & Pick<Project, "files"> & { preview?: Preview; onPick(picking: Picking): void };

export function Form({ preview, files, onPick, ...edit }: Props) {
  // The groups stay in the form while a slip hides the mesh.
  const last = useRef({ files, preview });
  const known = preview ?? (last.current.files === files ? last.current.preview : undefined);
  last.current = { files, preview: known };
  const highest = preview?.highestFrequency;
  return (
    <>
      <MeshSection {...edit} />
      <FrequenciesSection {...edit} note={highest ? `the mesh carries up to ${highest} Hz` : undefined} />
      {known && <Surfaces {...edit} groups={known.groups} mouth={known.mouth} onPick={onPick} />}
      {known && <DriversSection {...edit} preview={known} onPick={onPick} />}
      {known && <HeadSection {...edit} groups={known.groups} onPick={onPick} />}
      <SourcesSection {...edit} outside={known ? beside(known, -1) : [-2, 0, 0]} />
      <MediumSection {...edit} />
      <RegionsSection {...edit} inside={known?.scene.origin ?? [0, 0, 0]} />
      <PlanesSection {...edit} baffle={known?.baffle} />
      <SpeakerSection {...edit} preview={known} />
      <OutputsSection {...edit} outside={known ? beside(known, 1) : [2, 0, 0]} />
    </>
  );
}
