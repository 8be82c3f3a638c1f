// The validation table and the benchmark.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { GradedRow, Validation } from "../../validation/run.js";
import { download } from "../views/canvas.js";
import { Card, Notes, SaveButton, Select, Table } from "../views/controls.js";
import type { Engine } from "../worker/engine.js";
import type { Tasks } from "../worker/main.js";
import { ENGINES } from "./engines.js";
import type { Job } from "./hooks.js";

interface RunnerProps {
  title: string;
  onRun(engine: Engine): void;
  /** What can be saved. */
  record?: object;
  children: ComponentChildren;
}

function Runner({ title, onRun, record, children }: RunnerProps) {
  const [engine, setEngine] = useState<Engine>("auto");
  const name = title.toLowerCase();
  const tools = (
    <>
      {record && (
        <SaveButton
          what={`${name} as JSON`}
          label="JSON"
          onClick={() => download(`helmbem-${name}.json`, JSON.stringify(record))}
        />
      )}
      <Select
        quiet
        label="Back ends"
        value={engine}
        choices={ENGINES.with(0, ["auto", "Every back end"])}
        onChange={setEngine}
      />
      <button type="button" class="primary" aria-label={`Run the ${name}`} onClick={() => onRun(engine)}>
        Run
      </button>
    </>
  );
  return (
    <Card title={title} tools={tools}>
      <p class="label">{children}</p>
    </Card>
  );
}

function cellsOf({ name, backend, error, limit, unit, order, leastOrder, passed }: GradedRow) {
  const amounts = [error, limit].map((value) =>
    unit ? `${value.toFixed(3)} ${unit}` : value.toExponential(1),
  );
  const verdict = <b class={passed ? "passed" : "missed"}>{passed ? "ok" : "MISS"}</b>;
  const orders = [order?.toFixed(2), leastOrder && `(≥ ${leastOrder})`].filter(Boolean);
  return [name, backend, ...amounts, orders.join(" "), verdict];
}

/** Without the `whole`, the rows are those that have come so far. */
function Grades({ rows, whole }: { rows: GradedRow[]; whole?: Validation }) {
  const { backends = [], unavailable = [] } = whole ?? {};
  const passed = rows.filter((row) => row.passed).length;
  const devices = backends.map(
    ({ name, device, software }) => `${name}: ${device}${software ? " (software, not a GPU)" : ""}`,
  );
  return (
    <>
      <Notes kind="error" texts={passed < rows.length ? [`Missed: ${rows.length - passed}.`] : []} />
      <Notes
        kind="warning"
        texts={unavailable.map(({ name, reason }) => `${name}: not checked. ${reason}`)}
      />
      <Card title={`${whole ? "" : "Unfinished: "}${passed} of ${rows.length} within their limits`}>
        {whole && <p class="label">{devices.join(" · ")}</p>}
        <Table
          headings={["Case", "Back end", "Error", "Limit", "Order", "Verdict"]}
          numeric={["Error", "Limit", "Order", "Verdict"]}
          rows={rows.map(cellsOf)}
        />
      </Card>
    </>
  );
}

export function ValidationView({ job }: { job: Job }) {
  const [found, setFound] = useState<{ rows: GradedRow[]; whole?: Validation }>({ rows: [] });
  const run = (engine: Engine): void =>
    job.start("Validating", async (channel, control) => {
      const onPiece = (row: GradedRow): void => setFound(({ rows }) => ({ rows: [...rows, row] }));
      setFound({ rows: [] });
      const whole = await channel.call("validate", engine, { ...control, onPiece });
      setFound({ rows: whole.rows, whole });
    });
  return (
    <>
      <Runner title="Validation" onRun={run} record={found.whole}>
        Holds the solver against exact solutions, on this machine. The table is that of{" "}
        <code>helmbem validate</code>.
      </Runner>
      {found.rows.length > 0 && <Grades {...found} />}
    </>
  );
}

export function BenchmarkView({ job }: { job: Job }) {
  const [found, setFound] = useState<Awaited<ReturnType<Tasks["benchmark"]>>>();
  const run = (engine: Engine): void =>
    job.start("Timing", async (channel, control) => {
      setFound(undefined);
      setFound(await channel.call("benchmark", engine, control));
    });
  return (
    <>
      <Runner title="Benchmark" onRun={run} record={found?.record}>
        Times assembly, products and whole solves on this machine, each with its error. Keep this tab in front
        while it runs. <code>helmbem bench --compare</code> reads the saved file.
      </Runner>
      {found?.tables.map(({ title, header, rows, notes }) => (
        <Card key={title} title={title}>
          <Table headings={header} numeric={header.slice(1)} rows={rows} />
          <p class="label">{notes.join(" ")}</p>
        </Card>
      ))}
    </>
  );
}
