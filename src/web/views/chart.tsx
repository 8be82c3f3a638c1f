import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import { formatNumber } from "../../mesh/describe.js";
import type { Chart, Sample } from "../../output/report/data.js";
import { penOf, savePicture, stroke, useSize } from "./canvas.js";
import { DASHES, isOnTheRight, optionsOf } from "./chart-options.js";
import { font, INK, SERIES } from "./colours.js";
import { Card, SaveButton, Select, Table } from "./controls.js";

interface Props {
  charts: Chart[];
  /** Only the charts of this card are offered. Without it, those that name none are. */
  card?: string;
  /** Of one source, by ascending frequency. */
  samples: Sample[];
  /** The one that the 3D view shows. */
  frequency: number;
  onPick(frequency: number): void;
}

const SAVED = { width: 900, height: 440 };
const KEY_LINE = 20;

/** A value that did not converge leaves a gap. */
function dataOf({ series }: Chart, index: number, samples: Sample[]): uPlot.AlignedData {
  return [
    samples.map(({ frequency }) => frequency),
    ...series.map((_, line) =>
      samples.map(({ values, converged }) => (converged ? values[index][line] : null)),
    ),
  ];
}

async function save(chart: Chart, data: uPlot.AlignedData): Promise<void> {
  const plot = new uPlot(optionsOf(chart, data[0] as number[], SAVED), data, document.createElement("div"));
  // uPlot draws in a microtask.
  await Promise.resolve();
  const canvas = document.createElement("canvas");
  const height = SAVED.height + KEY_LINE * (Math.ceil(chart.series.length / 3) + 0.5);
  const pen = Object.assign(penOf(canvas, { ...SAVED, height }), {
    fillStyle: INK.paper,
    font: font(12),
    lineWidth: 2,
  });
  pen.fillRect(0, 0, SAVED.width, height);
  pen.drawImage(plot.ctx.canvas, 0, 0, SAVED.width, SAVED.height);
  chart.series.forEach((label, index) => {
    const [x, y] = [66 + 270 * (index % 3), SAVED.height + KEY_LINE * (Math.floor(index / 3) + 0.7)];
    pen.setLineDash(isOnTheRight(chart, index) ? DASHES : []);
    stroke(Object.assign(pen, { strokeStyle: SERIES[index], fillStyle: INK.text }), [x, y], [x + 18, y]);
    pen.fillText(label, x + 24, y, 235);
  });
  plot.destroy();
  savePicture(canvas, `${chart.card ?? ""} ${chart.name}`.trim());
}

/** A size may be of any order, so it has three digits. Levels and phases have two decimals. */
function figure(chart: Chart, line: number, value: number | null | undefined): string {
  if (typeof value !== "number") return "none";
  const isSize = chart.span === "size" && !isOnTheRight(chart, line);
  return (isSize ? formatNumber(value, 3) : value.toFixed(2)).replace("-", "−");
}

function Plot({
  chart,
  data,
  frequency,
  onPick,
}: { chart: Chart; data: uPlot.AlignedData } & Pick<Props, "frequency" | "onPick">) {
  const frame = useRef<HTMLDivElement>(null);
  const [pointed, point] = useState<number | null>();
  const size = useSize(frame);
  const frequencies = data[0] as number[];
  useEffect(() => {
    if (!frame.current || size.width === 0) return;
    const mark = ({ ctx, bbox, valToPos }: uPlot): void => {
      const x = valToPos(frequency, "x", true);
      stroke(
        Object.assign(ctx, { strokeStyle: INK.faint, lineWidth: devicePixelRatio }),
        [x, bbox.top],
        [x, bbox.top + bbox.height],
      );
    };
    const hooks = { drawAxes: [mark], setCursor: [({ cursor }: uPlot) => point(cursor.idx)] };
    const plot = new uPlot({ ...optionsOf(chart, frequencies, size), hooks }, data, frame.current);
    plot.over.onclick = () => onPick(frequencies[plot.cursor.idx ?? 0]);
    return () => plot.destroy();
  }, [data, size, frequency, onPick]);
  const at = pointed ?? Math.max(0, frequencies.indexOf(frequency));
  return (
    <>
      <div class="plot" ref={frame} role="img" aria-label={`${chart.name} against frequency`} />
      <ul class="key">
        <li>{formatNumber(frequencies[at], 5)} Hz</li>
        {chart.series.map((label, line) => (
          <li key={line}>
            <i
              class={isOnTheRight(chart, line) ? "dashed" : undefined}
              style={{ background: SERIES[line] }}
            />
            {label} <b>{figure(chart, line, data[line + 1][at])}</b>
          </li>
        ))}
      </ul>
    </>
  );
}

/** With one frequency there is no curve, so the values are listed. */
export function ChartCard({ charts, card, samples, frequency, onPick }: Props) {
  const [wanted, want] = useState(0);
  const filled = charts.flatMap(({ name, card: own }, index) =>
    (samples.length === 1 || own === card) &&
    samples.some(({ values }) => values[index].some((value) => value !== null))
      ? [[index, name] as const]
      : [],
  );
  const [chosen] = filled.find(([index]) => index === wanted) ?? filled[0] ?? [0];
  const chart = charts[chosen];
  const data = useMemo(() => dataOf(chart, chosen, samples), [chart, samples]);
  if (filled.length === 0) {
    if (card) return null;
    return (
      <Card title="Frequency response">
        <p class="blank">Give the case points or far-field directions to see their levels here.</p>
      </Card>
    );
  }
  if (samples.length === 1) {
    const rows = filled.flatMap(([index, name]) =>
      charts[index].series.map((label, line) => [
        charts[index].card ? `${charts[index].card}: ${name.toLowerCase()}` : name,
        label,
        figure(charts[index], line, samples[0].values[index][line]),
        isOnTheRight(charts[index], line) ? charts[index].right?.unit : charts[index].unit,
      ]),
    );
    return (
      <Card title={`Values at ${formatNumber(frequency, 6)} Hz`}>
        <Table headings={["Quantity", "Where", "Value", "Unit"]} numeric={["Value"]} rows={rows} />
      </Card>
    );
  }
  const tools = (
    <>
      {card && filled.length === 1 ? (
        <span class="label">{chart.name}</span>
      ) : (
        <Select
          quiet
          label={card ? `${card} plot` : "Plotted quantity"}
          value={chosen}
          choices={filled}
          onChange={want}
        />
      )}
      <SaveButton what={`${card?.toLowerCase() ?? "frequency"} plot`} onClick={() => save(chart, data)} />
    </>
  );
  return (
    <Card title={card ?? "Frequency response"} tools={tools}>
      <Plot chart={chart} data={data} frequency={frequency} onPick={onPick} />
    </Card>
  );
}
