import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Case } from "../../case/case.js";
import { download } from "../views/canvas.js";
import { Brand, Notes, Select } from "../views/controls.js";
import type { Draft, Order } from "../worker/session.js";
import { CaseView } from "./case-view.js";
import { BenchmarkView, ValidationView } from "./check-views.js";
import { Failure, Panel, Status, TABS, type Tab, Tabs } from "./chrome.js";
import { ENGINES, METHODS } from "./engines.js";
import { settled } from "./form/edits.js";
import { Form } from "./form/index.js";
import { useExamination, useJob } from "./hooks.js";
import { ModelView } from "./model-view.js";
import { DropTarget, FileButton, Welcome } from "./opening.js";
import { afterClick, type Picking, PickingBar, withClick } from "./picking.js";
import type { Project } from "./project.js";
import { DraftView, ResultsView, type Session } from "./results-view.js";
import { useStorage } from "./storage.js";

const WITH_FORM: Tab[] = ["Model", "Results", "Case"];

export function App() {
  const [project, setProject] = useState<Project>();
  const [session, setSession] = useState<Session>();
  const [draft, setDraft] = useState<Draft>();
  const [picking, setPicking] = useState<Picking>();
  const [tab, setTab] = useState<Tab>("Start");
  const [way, setWay] = useState<Omit<Order, "project">>({ engine: "auto", method: "auto" });
  const examination = useExamination(project);
  // Opening and saving files must not cancel a solve, so they are a job apart.
  const [job, errand] = [useJob(), useJob()];

  const adopt = (opened: Project): void => {
    setProject(opened);
    setPicking(undefined);
    setTab("Model");
    job.dismiss();
  };
  const unkept = useStorage(project, adopt);
  const onFiles = (given: File[]): void =>
    errand.start("Reading", async (channel) =>
      adopt(await channel.call("open", { given, current: project })),
    );
  const onExample = (file: string): void =>
    errand.start("Reading", async (channel) =>
      adopt(await channel.call("openExample", new URL(file, location.href).href)),
    );
  const saveCase = (saved: Project): void =>
    errand.start("Saving", async (channel) => {
      const { name, content } = await channel.call("packCase", saved);
      download(name, content);
    });
  const dismiss = (): void => {
    job.dismiss();
    errand.dismiss();
  };
  const edit = (edited: Project): void => {
    setProject(edited);
    dismiss();
  };
  const editCase = (input: Case): void =>
    project && edit({ ...project, input: settled(project.input, input, project.carries), draft: undefined });
  const turnTo = (next: Tab): void => {
    setTab(next);
    setPicking(undefined);
    dismiss();
  };
  const pick = (next: Picking): void => {
    turnTo("Model");
    setPicking(next);
  };
  const solve = (): void => {
    if (!project) return;
    setPicking(undefined);
    errand.dismiss();
    job.start("Preparing", async (channel, control, keep) => {
      const start = performance.now();
      const onPiece = (piece: unknown): void => setDraft(piece as Draft);
      const solved = await channel
        .call("solve", { project, ...way }, { ...control, onPiece })
        .finally(() => setDraft(undefined));
      keep();
      setSession({ project, solved, channel, seconds: (performance.now() - start) / 1000, key: start });
      setTab("Results");
    });
  };

  useEffect(() => () => session?.channel.close(), [session]);
  useLayoutEffect(() => {
    document.title = project ? `${project.name} · helmbem` : "helmbem";
    window.onkeydown = ({ key, ctrlKey, metaKey }) => {
      if (key === "Enter" && (ctrlKey || metaKey)) solve();
      if (key === "Escape") picking ? setPicking(undefined) : job.cancel();
    };
  });

  const { preview } = examination;
  const usable = TABS.filter((each) => (each === "Results" ? session : project || !WITH_FORM.includes(each)));
  const stale = session?.project.input !== project?.input || session?.project.files !== project?.files;
  return (
    <div class="workbench">
      <header class="bar">
        <h1>
          <Brand />
        </h1>
        <FileButton onFiles={onFiles}>Open…</FileButton>
        <Tabs tab={tab} usable={usable} onChange={turnTo} />
        <Status job={errand.progress ? errand : job} />
      </header>
      {project && (
        <aside aria-label="The case" hidden={!WITH_FORM.includes(tab)}>
          <fieldset class="form" disabled={project.draft?.fault !== undefined}>
            <Form
              input={project.input}
              files={project.files}
              preview={preview}
              onChange={editCase}
              onPick={pick}
            />
          </fieldset>
          <footer>
            <div class="row">
              <Select
                label="Compute on"
                value={way.engine}
                choices={ENGINES}
                onChange={(engine) => setWay({ ...way, engine })}
              />
              <Select
                label="Method"
                value={way.method}
                choices={METHODS}
                onChange={(method) => setWay({ ...way, method })}
              />
            </div>
            <button
              type="button"
              class="primary"
              aria-label="Solve"
              aria-keyshortcuts="Control+Enter"
              onClick={solve}
            >
              Solve <kbd>Ctrl+Enter</kbd>
            </button>
          </footer>
        </aside>
      )}
      <main>
        <Failure job={errand} />
        <Failure job={job} />
        <Notes kind="warning" texts={unkept ? [unkept] : []} />
        {draft && <DraftView draft={draft} />}
        <Panel name="Start" tab={tab}>
          <Welcome onFiles={onFiles} onExample={onExample} />
        </Panel>
        <Panel name="Model" tab={tab}>
          {project && picking && (
            <PickingBar
              input={project.input}
              onChange={editCase}
              picking={picking}
              preview={preview}
              onPick={setPicking}
            />
          )}
          {project && (
            <ModelView
              {...examination}
              title={project.input.title || project.name}
              turnTo={picking && "ears" in picking ? picking.ears[0] : undefined}
              onPoint={
                picking &&
                preview &&
                ((point) => {
                  editCase(withClick(project.input, picking, point, preview));
                  setPicking(afterClick(picking));
                })
              }
            />
          )}
        </Panel>
        <Panel name="Results" tab={tab}>
          {session && <ResultsView key={session.key} session={session} stale={stale} />}
        </Panel>
        <Panel name="Case" tab={tab}>
          {project && tab === "Case" && (
            <CaseView project={project} onChange={edit} onSave={() => saveCase(project)} />
          )}
        </Panel>
        <Panel name="Validation" tab={tab}>
          <ValidationView job={job} />
        </Panel>
        <Panel name="Benchmark" tab={tab}>
          <BenchmarkView job={job} />
        </Panel>
      </main>
      <DropTarget onFiles={onFiles} />
    </div>
  );
}
