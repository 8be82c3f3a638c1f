import { useEffect, useState } from "preact/hooks";
import type { Picture } from "../../output/report/data.js";
import type { Cut } from "../../output/report/slice.js";
import { download } from "../views/canvas.js";
import { ChartCard } from "../views/chart.js";
import { type Choices, Facts, Notes, SaveButton, Select } from "../views/controls.js";
import { Results, type Selection } from "../views/results.js";
import type { Export } from "../worker/exports.js";
import type { Draft, Solved } from "../worker/session.js";
import type { Channel } from "./channel.js";
import type { Project } from "./project.js";

/** A solved project, and the worker that holds its solutions. */
export interface Session {
  project: Project;
  solved: Solved;
  seconds: number;
  /** Tells one solve from the next. */
  key: number;
  channel: Channel;
}

const CUTS: Choices<Cut["axis"]> = [
  [undefined, "Cut: automatic"],
  [0, "Cut across x"],
  [1, "Cut across y"],
  [2, "Cut across z"],
];

const EXPORTS: [Export, label: string, what: string][] = [
  ["frd", "FRD", "response on the axis, as an FRD file"],
  ["zma", "ZMA", "impedance, as a ZMA file"],
  ["speaker", "Polar set", "FRD files of every driver and angle, for a crossover program"],
  ["sofa", "SOFA", "head's transfer functions, as a SOFA file"],
  ["report", "Report", "report, as one HTML file"],
  ["json", "JSON", "result as JSON"],
  ["all", "All files", "case, its mesh, the tables, the ParaView files and the report, as a zip archive"],
];

function CutTools({ cut, onChange }: { cut: Cut; onChange(cut: Cut): void }) {
  return (
    <>
      <Select
        quiet
        label="Plane of the slice"
        value={cut.axis}
        choices={CUTS}
        onChange={(axis) => onChange(axis === undefined ? {} : { axis, fraction: 0.5 })}
      />
      {cut.fraction !== undefined && (
        <label class="slider">
          <input
            type="range"
            aria-label="Place of the slice"
            max={1}
            step={0.02}
            value={cut.fraction}
            onInput={(event) => onChange({ ...cut, fraction: event.currentTarget.valueAsNumber })}
          />
        </label>
      )}
    </>
  );
}

/** An interpolated sweep shows its whole curve after a few solves, and anew as the fit improves. */
export function DraftView({ draft: { charts, samples, solves } }: { draft: Draft }) {
  return (
    <section class="draft" aria-label="Draft of the response">
      <Notes kind="remark" texts={[`This is a draft from ${solves} solves. It sharpens as more are made.`]} />
      <div class="plots">
        <ChartCard charts={charts} samples={samples} frequency={samples[0].frequency} onPick={() => {}} />
      </div>
    </section>
  );
}

export function ResultsView({ session, stale }: { session: Session; stale: boolean }) {
  const { solved, channel, seconds } = session;
  const [selection, select] = useState<Selection>({
    frequency: solved.frequencies.at(-1) as number,
    source: 0,
  });
  const [cut, setCut] = useState<Cut>({});
  const [drawn, setDrawn] = useState<{ picture: Picture; selection: Selection; cut: Cut }>();
  const [saving, setSaving] = useState<Export>();
  const [hasSofa, setHasSofa] = useState(false);
  const [error, setError] = useState<string>();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    setError(undefined);
    channel.call("picture", { ...selection, cut }, { signal }).then(
      (picture) => signal.aborted || setDrawn({ picture, selection, cut }),
      ({ message }: Error) => signal.aborted || setError(`The field cannot be drawn. ${message}`),
    );
    return () => controller.abort();
  }, [selection, cut]);
  const save = async (what: Export): Promise<void> => {
    if (saving) return;
    setSaving(what);
    await channel.call("exportResults", { what, source: selection.source }).then(
      ({ name, content }) => download(name, content),
      ({ message }: Error) => setError(`Nothing was saved. ${message}`),
    );
    setSaving(undefined);
    if (what === "sofa" || what === "all") setHasSofa(true);
  };
  const driver = solved.drivers?.[selection.source].kind;
  const offered: Partial<Record<Export, boolean>> = {
    frd: solved.angles !== undefined && driver !== "passive",
    sofa: solved.head !== undefined,
    zma: driver === "motor",
    speaker: solved.angles !== undefined,
  };
  return (
    <>
      <header class="line">
        <Facts facts={[...solved.facts, ["Time", `${seconds.toFixed(seconds < 10 ? 2 : 0)} s`]]} />
        <span class="spring" />
        <div class="line">
          {EXPORTS.filter(([kind]) => offered[kind] ?? true).map(([kind, label, what]) => (
            <SaveButton
              key={kind}
              what={what}
              label={saving === kind ? "Saving…" : label}
              onClick={() => save(kind)}
            />
          ))}
        </div>
      </header>
      <Notes kind="error" texts={error ? [error] : []} />
      <Notes
        kind="warning"
        texts={[
          ...(stale ? ["The case has changed since this was solved."] : []),
          ...solved.warnings,
          ...(hasSofa ? solved.sofaWarnings : []),
        ]}
      />
      <Results
        outcome={solved}
        selection={selection}
        onSelect={select}
        picture={drawn?.picture}
        busy={!error && (drawn?.selection !== selection || drawn.cut !== cut)}
      >
        <CutTools cut={cut} onChange={setCut} />
      </Results>
      <Notes kind="remark" texts={solved.remarks} />
    </>
  );
}
