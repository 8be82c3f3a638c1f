import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import { formatNumber } from "../../mesh/describe.js";
import type { Chart, Sample } from "../../output/report/data.js";
import { nearest } from "../../output/report/spread.js";
import { penOf, savePicture, stroke, useSize } from "./canvas.js";
import { acrossOf, type Curve, curveOf, DASHES, isOnTheRight, optionsOf } from "./chart-options.js";
import { font, INK, SERIES } from "./colours.js";
import { Blank, Card, SaveButton, Select, Table } from "./controls.js";
import { tickLabel } from "./scale.js";

interface Props {
  charts: Chart[];
  /** Only the charts of this card are offered. Without it, those that name none are. */
  card?: string;
  /** Of one source, by ascending frequency. */
  samples: Sample[];
  /** This names that source, if there are others. */
  subject?: string;
  /** This one is marked. */
  frequency: number;
  onPick(frequency: number): void;
}

const SAVED = { width: 900, height: 440 };
const KEY_LINE = 20;

/** A value that did not converge leaves a gap. */
function sampledCurve(chart: Chart, index: number, samples: Sample[]): Curve {
  return curveOf(
    chart,
    samples.map(({ frequency }) => frequency),
    chart.series.map((_, line) =>
      samples.map(({ values, converged }) => (converged ? values[index][line] : null)),
    ),
  );
}

async function save(chart: Curve, name: string, subject = ""): Promise<void> {
  const plot = new uPlot(optionsOf(chart, SAVED), chart.data, document.createElement("div"));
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
  Object.assign(pen, { fillStyle: INK.text, textAlign: "right" }).fillText(
    subject,
    SAVED.width - 20,
    SAVED.height - 10,
    330,
  );
  plot.destroy();
  savePicture(canvas, `${name} ${subject}`.trim());
}

/** A size may be of any order, so it has three digits. Levels and phases have two decimals. */
function figure(chart: Chart, line: number, value: number | null | undefined): string {
  if (typeof value !== "number") return "none";
  const isSize = chart.span === "size" && !isOnTheRight(chart, line);
  return (isSize ? formatNumber(value, 3) : value.toFixed(2)).replace("-", "−");
}

/** Returns the short unit that follows a value in the key. A spinorama's key has no room for one. */
function unitAfter(chart: Chart, line: number): string {
  const [unit] = ((isOnTheRight(chart, line) && chart.right?.unit) || chart.unit).split(/[ ,]/);
  return chart.span === "spinorama" ? "" : unit === "°" ? unit : ` ${unit}`;
}

interface PlotProps {
  curve: Curve;
  /** This place along the curve has a rule, and its values stand in the key until another is pointed at. */
  marked?: number;
  onPick?(place: number): void;
}

function Plot({ curve: chart, marked, onPick }: PlotProps) {
  const frame = useRef<HTMLDivElement>(null);
  const [pointed, point] = useState<number | null>();
  const size = useSize(frame);
  const { data } = chart;
  const [places] = data;
  const pick = useRef(onPick);
  pick.current = onPick;
  useEffect(() => {
    if (!frame.current || size.width === 0) return;
    const mark = ({ ctx, bbox, valToPos }: uPlot): void => {
      if (marked === undefined) return;
      const x = valToPos(marked, "x", true);
      stroke(
        Object.assign(ctx, { strokeStyle: INK.faint, lineWidth: devicePixelRatio }),
        [x, bbox.top],
        [x, bbox.top + bbox.height],
      );
    };
    const hooks = { drawAxes: [mark], setCursor: [({ cursor }: uPlot) => point(cursor.idx)] };
    const plot = new uPlot({ ...optionsOf(chart, size), hooks }, data, frame.current);
    plot.over.onclick = () => pick.current?.(places[plot.cursor.idx ?? 0]);
    return () => plot.destroy();
  }, [chart, size, marked]);
  const at = pointed ?? (marked === undefined ? -1 : places.indexOf(nearest(places, marked)));
  const across = acrossOf(chart);
  return (
    <>
      <div
        class="plot"
        ref={frame}
        role="img"
        aria-label={`${chart.name} against ${across.name.toLowerCase()}`}
      />
      <ul class="key">
        {at in places && (
          <li>
            {tickLabel(Number(places[at].toPrecision(5)))}
            {across.unit === "°" ? "°" : ` ${across.unit}`}
          </li>
        )}
        {chart.series.map((label, line) => (
          <li key={line}>
            <i
              class={isOnTheRight(chart, line) ? "dashed" : undefined}
              style={{ background: SERIES[line] }}
            />
            {label}{" "}
            <b>
              {at in places && figure(chart, line, data[line + 1][at])}
              {typeof data[line + 1][at] === "number" && unitAfter(chart, line)}
            </b>
          </li>
        ))}
      </ul>
    </>
  );
}

interface CurveProps extends PlotProps {
  title: string;
  /** This says what the curve is of, such as a direction. */
  subject?: string;
  note?: string;
  /** These are more tools. */
  children?: ComponentChildren;
}

export function CurveCard({ title, subject, note, children, ...plot }: CurveProps) {
  const tools = (
    <>
      {children}
      <SaveButton what={`plot “${title}”`} onClick={() => save(plot.curve, title, subject)} />
    </>
  );
  return (
    <Card title={title} tools={tools}>
      {subject && <p class="caption">{subject}</p>}
      <Plot {...plot} />
      {note && <p class="label">{note}</p>}
    </Card>
  );
}

/** With one frequency there is no curve, so the values are listed. */
export function ChartCard({ charts, card, samples, subject, frequency, onPick }: Props) {
  const [wanted, want] = useState(0);
  const filled = charts.flatMap(({ name, card: own }, index) =>
    (samples.length === 1 || own === card) &&
    samples.some(({ values }) => values[index].some((value) => value !== null))
      ? [[index, name] as const]
      : [],
  );
  const [chosen] = filled.find(([index]) => index === wanted) ?? filled[0] ?? [0];
  const chart = charts[chosen];
  const curve = useMemo(() => sampledCurve(chart, chosen, samples), [chart, samples]);
  if (filled.length === 0) {
    if (card) return null;
    return (
      <Blank title="Frequency response">
        Give the case points or far-field directions to see their levels here.
      </Blank>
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
      <Card
        title={`Values at ${formatNumber(frequency, 6)} Hz`}
        tools={subject && <span class="label subject">{subject}</span>}
      >
        <Table headings={["Quantity", "Where", "Value", "Unit"]} numeric={["Value"]} rows={rows} />
      </Card>
    );
  }
  const tools = (
    <>
      {subject && <span class="label subject">{subject}</span>}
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
      <SaveButton
        what={`${card?.toLowerCase() ?? "frequency"} plot`}
        onClick={() => save(curve, `${card ?? ""} ${chart.name}`, subject)}
      />
    </>
  );
  return (
    <Card title={card ?? "Frequency response"} tools={tools}>
      <Plot curve={curve} marked={frequency} onPick={onPick} />
    </Card>
  );
}
