import type { ComponentChildren } from "preact";

export type Choices<T> = readonly (readonly [value: T, label: string])[];

interface ChoiceProps<T> {
  label: string;
  value: T;
  choices: Choices<T>;
  onChange(value: T): void;
}

/** With `quiet`, the label is for screen readers only. */
export function Select<T>({ label, value, choices, onChange, quiet }: ChoiceProps<T> & { quiet?: boolean }) {
  return (
    <label class="field">
      <span class={quiet ? "unseen" : "label"}>{label}</span>
      <select
        aria-label={label}
        value={choices.findIndex(([each]) => each === value)}
        onChange={(event) => onChange(choices[event.currentTarget.selectedIndex][0])}
      >
        {choices.map(([, text], index) => (
          <option key={index} value={index}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Segments<T>({ label, value, choices, onChange }: ChoiceProps<T>) {
  return (
    <fieldset class="segments" aria-label={label}>
      {choices.map(([each, text]) => (
        <button key={text} type="button" aria-pressed={each === value} onClick={() => onChange(each)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

type CheckProps = Omit<ChoiceProps<boolean>, "choices"> & { title?: string; disabled?: boolean };

export function Check({ label, value, onChange, title, disabled }: CheckProps) {
  return (
    <label class="check" title={title}>
      <input
        type="checkbox"
        checked={value}
        disabled={disabled}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}

/** Without a `label`, it saves a picture. */
export function SaveButton({ what, label, onClick }: { what: string; label?: string; onClick(): void }) {
  const purpose = `Save the ${what}${label ? "" : " as a picture"}`;
  return (
    <button type="button" aria-label={purpose} title={purpose} onClick={onClick}>
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d="M8 2v8M4.5 7 8 10.5 11.5 7M3 13.5h10" />
      </svg>
      {label ?? "PNG"}
    </button>
  );
}

export function Card({
  title,
  tools,
  children,
}: {
  title: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

export function Notes({ kind, texts }: { kind: "warning" | "error" | "remark"; texts: readonly string[] }) {
  if (texts.length === 0) return null;
  return (
    <ul class={`notes ${kind}`} role={kind === "error" ? "alert" : undefined} aria-label={`${kind}s`}>
      {texts.map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}

/** Columns whose heading is in `numeric` are set to the right. */
export function Table({
  headings,
  rows,
  numeric = [],
}: {
  headings: string[];
  rows: ComponentChildren[][];
  numeric?: string[];
}) {
  const classOf = (column: number): string => (numeric.includes(headings[column]) ? "number" : "");
  return (
    <div class="table">
      <table>
        <thead>
          <tr>
            {headings.map((heading, column) => (
              <th key={column} class={classOf(column)}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column} class={classOf(column)}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Facts({ facts }: { facts: readonly (readonly [string, string])[] }) {
  return (
    <dl class="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Brand() {
  return (
    <span class="brand">
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <circle cx="7" cy="12" r="3.5" />
        <path d="M11.5 5.5a8 8 0 0 1 0 13M15.5 2.5a12.5 12.5 0 0 1 0 19" />
      </svg>
      helmbem
    </span>
  );
}
