import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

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

interface SliderProps extends Omit<ChoiceProps<number>, "choices"> {
  values: readonly number[];
  text(value: number): string;
  /** This short label stands before it. */
  heading?: string;
}

/** It steps through `values`, and is absent if there is only one. */
export function Slider({ label, heading, values, value, text, onChange }: SliderProps) {
  if (values.length < 2) return null;
  return (
    <label class="slider">
      {heading && <b class="label">{heading}</b>}
      <input
        type="range"
        aria-label={label}
        aria-valuetext={text(value)}
        max={values.length - 1}
        value={values.indexOf(value)}
        onInput={(event) => onChange(values[event.currentTarget.valueAsNumber])}
      />
      <span>{text(value)}</span>
    </label>
  );
}

/** An angle of up to `limit` degrees to either side is dragged or typed. A typed one may go the long way round. */
export function AngleField({
  label,
  limit,
  value,
  onChange,
}: Omit<ChoiceProps<number>, "choices"> & { limit: number }) {
  const [typed, setTyped] = useState<string>();
  const read = (text: string): number | undefined => {
    const angle = Number.parseFloat(text);
    const turned = Math.abs(angle) > 180 ? angle - 360 * Math.round(angle / 360) : angle;
    return Math.abs(turned) <= limit ? turned : undefined;
  };
  return (
    <div class="slider">
      <b class="label">{label}</b>
      <input
        type="range"
        aria-label={label}
        min={-limit}
        max={limit}
        value={value}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
      <input
        type="number"
        step="any"
        aria-label={`${label} (°)`}
        aria-invalid={Boolean(typed) && read(typed ?? "") === undefined}
        value={typed ?? Number(value.toFixed(1))}
        onInput={({ currentTarget: { value: text } }) => {
          setTyped(text);
          onChange(read(text) ?? value);
        }}
        onBlur={() => setTyped(undefined)}
      />
      °
    </div>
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

/** This card has nothing to show, and says why. */
export function Blank({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <Card title={title}>
      <p class="blank">{children}</p>
    </Card>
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
