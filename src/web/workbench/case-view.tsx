import { parseCase } from "../../case/parse-case.js";
import { caseText } from "../../output/report/case-text.js";
import { Card, Notes, SaveButton } from "../views/controls.js";
import type { Project } from "./project.js";

interface Props {
  project: Project;
  onChange(project: Project): void;
  onSave(): void;
}

function withText(project: Project, text: string): Project {
  try {
    return { ...project, input: parseCase(text, `${project.name}.json`), draft: { text } };
  } catch (error) {
    return { ...project, draft: { text, fault: (error as Error).message } };
  }
}

export function CaseView({ project, onChange, onSave }: Props) {
  const { draft, input, name } = project;
  return (
    <>
      <Card
        title="Case"
        tools={<SaveButton what="case with its files" label="For the command line" onClick={onSave} />}
      >
        <p class="label">
          The form and this text are one case. What the form lacks can be typed here. Once it is saved and
          unpacked,{" "}
          <code>helmbem solve {/^[\w.]+[\w.-]*$/.test(name) ? name : "CASE"}.json --out results</code> solves
          it.
        </p>
        <textarea
          aria-label="The case as JSON"
          aria-invalid={draft?.fault !== undefined}
          spellcheck={false}
          value={draft?.text ?? caseText(input)}
          onInput={(event) => onChange(withText(project, event.currentTarget.value))}
        />
      </Card>
      <Notes kind="error" texts={draft?.fault ? [draft.fault] : []} />
    </>
  );
}
