// These fields take typed values. Text that is no number goes into the case as it is, so that the case is refused until it is mended.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { InputError } from "../../../base/errors.js";
import { parseNumber } from "../../../base/text.js";
import type { Case, Value } from "../../../case/case.js";
import { listFrequencies } from "../../../case/frequencies.js";
import { hertzOf } from "../../../case/frequency-text.js";
import type { Vector3 } from "../../../linalg/vector3.js";

export interface Edit {
  input: Case;
  onChange(input: Case): void;
}

interface Props<T> {
  label: string;
  value: T;
  onChange(value: T): void;
}

interface Syntax<T> {
  read(text: string): T | undefined;
  write(value: T): string;
  hint(text: string): string;
}

function numbersIn(text: string, separator: RegExp): number[] | undefined {
  const numbers = text.trim().split(separator).map(parseNumber);
  return numbers.every(Number.isFinite) ? numbers : undefined;
}

/** A comma needs a space after it, or "1,500" would be read as two numbers. */
const SPACED = /\s*;\s*|,?\s+/;

const NUMBER: Syntax<number> = {
  read: (text) => [parseNumber(text)].find(Number.isFinite),
  write: String,
  hint: () => "Type a number, as 0.5 or 1e-3.",
};

/** Frequencies are read as a case reads them, and the hint is the reason for which it would refuse the text. */
function inHertz<T>(parse: (text: string) => T, write: (value: T) => string): Syntax<T> {
  const attempt = (text: string): { value?: T; fault?: string } => {
    try {
      return { value: parse(text) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { fault: error.message[0].toUpperCase() + error.message.slice(1) };
    }
  };
  return { read: (text) => attempt(text).value, write, hint: (text) => attempt(text).fault ?? "" };
}

const listed = (numbers: readonly number[]): string => numbers.join(", ");

const TRIPLE: Syntax<Readonly<Vector3>> = {
  read(text) {
    const numbers = numbersIn(text, /\s/.test(text.trim()) ? SPACED : /[,;]/);
    return numbers?.length === 3 ? (numbers as Vector3) : undefined;
  },
  write: listed,
  hint: () => "Type x, y and z, as 1, 0, 0.5.",
};

/** An `optional` field may be left empty, and then shows in grey what stands in for it. */
function fieldOf<T>({ read, write, hint }: Syntax<NonNullable<T>>, optional = false) {
  return function Field({ label, value, onChange, placeholder }: Props<T> & { placeholder?: string }) {
    // What was typed stays as it is, "1." or "1e3", for as long as it is what the value came from.
    const [typed, setTyped] = useState<{ text: string; value: T }>();
    const wrong = typeof value === "string";
    return (
      <label class="field">
        <span class="label">{label}</span>
        <input
          type="text"
          spellcheck={false}
          aria-label={label}
          aria-invalid={wrong}
          placeholder={placeholder}
          value={
            typed && typed.value === value ? typed.text : wrong ? value : value == null ? "" : write(value)
          }
          onInput={({ currentTarget: { value: text } }) => {
            const meant = (optional && text.trim() === "" ? undefined : (read(text) ?? text)) as T;
            setTyped({ text, value: meant });
            onChange(meant);
          }}
          onBlur={() => setTyped(undefined)}
        />
        {wrong && <span class="hint">{hint(value)}</span>}
      </label>
    );
  };
}

export const NumberField = fieldOf<number>(NUMBER);
export const HertzField = fieldOf<number>(inHertz<number>(hertzOf, String));
export const FrequenciesField = fieldOf<readonly number[]>(
  inHertz<readonly number[]>(listFrequencies, listed),
);
export const TripleField = fieldOf<Readonly<Vector3>>(TRIPLE);
export const DirectionField = fieldOf<Readonly<Vector3> | undefined>(TRIPLE, true);
const NumberOrNone = fieldOf<number | undefined>(NUMBER, true);

/** The number is typed in a `unit` of this many SI units, and kept in SI. */
export function OptionalField({
  unit = 1,
  value,
  onChange,
  ...rest
}: Props<number | undefined> & { unit?: number; placeholder?: string }) {
  const times = (number: number | undefined, factor: number): number | undefined =>
    typeof number === "number" ? Number((number * factor).toPrecision(12)) : number;
  return (
    <NumberOrNone
      {...rest}
      value={times(value, 1 / unit)}
      onChange={(typed) => onChange(times(typed, unit))}
    />
  );
}

export function NameField({
  label,
  value,
  onChange,
  placeholder,
}: Props<string | undefined> & { placeholder?: string }) {
  return (
    <label class="field">
      <span class="label">{label}</span>
      <input
        type="text"
        spellcheck={false}
        placeholder={placeholder}
        value={value ?? ""}
        onInput={({ currentTarget }) => onChange(currentTarget.value || undefined)}
      />
    </label>
  );
}

export function Elsewhere({ what }: { what: string }) {
  return <p class="aside">{what}: see the Case tab.</p>;
}

/** With `complex`, or if the value is complex already, the imaginary part has a field too. */
export function ValueField({ label, value, onChange, complex }: Props<Value> & { complex?: boolean }) {
  if (typeof value === "object" && "table" in value) return <Elsewhere what={`${label}, from a table`} />;
  if (typeof value !== "object" && !complex) return <NumberField {...{ label, value, onChange }} />;
  const [re, im] = typeof value === "object" ? value : [value, 0];
  return (
    <>
      <NumberField label={label} value={re} onChange={(part) => onChange(im === 0 ? part : [part, im])} />
      <NumberField label="Imaginary part" value={im} onChange={(part) => onChange([re, part])} />
    </>
  );
}

export function Section({
  title,
  note,
  children,
}: {
  title: string;
  note?: string;
  children: ComponentChildren;
}) {
  return (
    <details class="section" open>
      <summary>
        <h2>{title}</h2>
        <span class="label">{note}</span>
      </summary>
      <fieldset aria-label={title}>{children}</fieldset>
    </details>
  );
}

export function Row({ children }: { children: ComponentChildren }) {
  return <div class="row">{children}</div>;
}

interface ListProps<T> {
  noun: string;
  items: readonly T[];
  /** "Add" adds this, if there is room for more. */
  fresh?: T;
  onChange(items: T[]): void;
  children(item: T, change: (item: T) => void): ComponentChildren;
}

const MOST_ITEMS = 24;

export function ItemList<T>({ noun, items, fresh, onChange, children }: ListProps<T>) {
  if (items.length > MOST_ITEMS) return <Elsewhere what={`A list of ${items.length} ${noun}s`} />;
  return (
    <>
      {items.map((item, index) => (
        <fieldset key={index} class="item" aria-label={`${noun} ${index + 1}`}>
          <div>{children(item, (changed) => onChange(items.with(index, changed)))}</div>
          <button
            type="button"
            class="plain"
            aria-label={`Remove ${noun} ${index + 1}`}
            title="Remove"
            onClick={({ currentTarget }) => {
              // The focus would otherwise fall back to the top of the page.
              currentTarget.closest("details")?.querySelector("summary")?.focus();
              onChange(items.toSpliced(index, 1));
            }}
          >
            <svg viewBox="0 0 16 16" aria-hidden="true">
              <path d="m4 4 8 8M12 4l-8 8" />
            </svg>
          </button>
        </fieldset>
      ))}
      {fresh && (
        <button type="button" class="plain add" onClick={() => onChange([...items, fresh])}>
          + Add a {noun}
        </button>
      )}
    </>
  );
}
