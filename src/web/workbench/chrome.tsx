// What stands round the views: their tabs, and the state of the work.
import type { ComponentChildren } from "preact";
import { Notes } from "../views/controls.js";
import type { Job } from "./hooks.js";

export const TABS = ["Start", "Model", "Results", "Case", "Validation", "Benchmark"] as const;

export type Tab = (typeof TABS)[number];

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

export function Tabs({ tab, usable, onChange }: { tab: Tab; usable: Tab[]; onChange(tab: Tab): void }) {
  const step = ({ key }: KeyboardEvent): void => {
    if (!Object.hasOwn(STEPS, key)) return;
    const next = usable.at((usable.indexOf(tab) + STEPS[key]) % usable.length) as Tab;
    onChange(next);
    document.getElementById(`tab-${next}`)?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label="Views" onKeyDown={step}>
      {TABS.map((each) => (
        <button
          key={each}
          id={`tab-${each}`}
          type="button"
          role="tab"
          aria-selected={each === tab}
          tabIndex={each === tab ? 0 : -1}
          disabled={!usable.includes(each)}
          onClick={() => onChange(each)}
        >
          {each}
        </button>
      ))}
    </div>
  );
}

/** A view keeps its state while another is shown. */
export function Panel({ name, tab, children }: { name: Tab; tab: Tab; children: ComponentChildren }) {
  return (
    <div
      class={`panel ${name.toLowerCase()}-panel`}
      role="tabpanel"
      aria-labelledby={`tab-${name}`}
      hidden={name !== tab}
    >
      {children}
    </div>
  );
}

export function Status({ job: { progress, cancelled, cancel } }: { job: Job }) {
  return (
    <div class="status">
      <span role="status" class={progress ? "unseen" : "label"}>
        {progress ? "Working" : cancelled && "Cancelled"}
      </span>
      {progress && (
        <>
          <div class="label">
            <span>{progress.stage}</span>
            <progress aria-label="Progress" value={progress.fraction} />
          </div>
          <button type="button" title="Esc" onClick={cancel}>
            Cancel
          </button>
        </>
      )}
    </div>
  );
}

export function Failure({ job: { error, dismiss } }: { job: Job }) {
  if (!error) return null;
  return (
    <div class="failure">
      <Notes kind="error" texts={[error]} />
      <button type="button" class="plain" onClick={dismiss}>
        Dismiss
      </button>
    </div>
  );
}
