import { useMemo, useState } from "preact/hooks";
import { counted } from "../../base/text.js";
import type { Vector3 } from "../../linalg/vector3.js";
import { formatNumber } from "../../mesh/describe.js";
import { Check, Notes } from "../views/controls.js";
import type { Content, Viewpoint } from "../views/stage.js";
import { StageView } from "../views/stage-view.js";
import type { Examination, Preview } from "../worker/examine.js";

/** A longer list of cells starts folded. */
const CELLS_SHOWN = 6;

interface Props {
  title: string;
  busy: boolean;
  onPoint?(point: Vector3): void;
  turnTo?: Viewpoint;
}

function Model({ preview, title, busy, onPoint, turnTo }: Props & { preview: Preview }) {
  const [panels, setPanels] = useState(true);
  const { scene, faults, edges, size, longestEdge } = preview;
  const content = useMemo(
    (): Content => ({
      scene,
      panels,
      speaker: preview.speaker,
      caption: title,
      faults: { places: faults.map(({ place }) => place), edges },
    }),
    [preview, panels, title],
  );
  return (
    <StageView content={content} busy={busy} onPoint={onPoint} turnTo={turnTo}>
      <span>{counted(scene.panels, "panel")}</span>
      <span class="label">{size.map((side) => formatNumber(side, 3)).join(" × ")} m</span>
      <span class="label">longest edge {formatNumber(longestEdge, 2)} m</span>
      <span class="spring" />
      <Check label="Panels" value={panels} onChange={setPanels} />
    </StageView>
  );
}

/** Numbered as on the model. */
function Faults({ faults, faultCount }: Preview) {
  if (faultCount === 0) return null;
  return (
    <ol class="notes error faults" aria-label="Faults of the mesh">
      {faults.map(({ message }, index) => (
        <li key={index}>
          <b>{index + 1}</b>
          {message}
        </li>
      ))}
      {faultCount > faults.length && (
        <li>Not marked: {counted(faultCount - faults.length, "more fault")}.</li>
      )}
    </ol>
  );
}

export function ModelView(props: Partial<Examination> & Props) {
  const { preview, problem, warnings = [], tables = [], cells = [], title, busy } = props;
  const listed = (text: string): boolean =>
    preview?.faults.some(({ message }) => text.includes(message)) ?? false;
  return (
    <>
      {preview ? (
        <Model preview={preview} title={title} busy={busy} onPoint={props.onPoint} turnTo={props.turnTo} />
      ) : (
        <p class="stage blank" aria-busy={busy}>
          {busy ? "Reading the mesh…" : "There is no mesh to show."}
        </p>
      )}
      {preview && <Faults {...preview} />}
      <Notes kind="error" texts={problem && !listed(problem) ? [problem] : []} />
      <Notes kind="warning" texts={warnings.filter((text) => !listed(text))} />
      <Notes kind="remark" texts={tables} />
      {cells.length > 0 && (
        <details class="cells" open={cells.length > 1 && cells.length <= CELLS_SHOWN}>
          <summary>{counted(cells.length, "cell")}</summary>
          <Notes kind="remark" texts={cells} />
        </details>
      )}
    </>
  );
}
