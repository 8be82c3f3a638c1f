import { useEffect, useRef, useState } from "preact/hooks";
import type { Polar } from "../../output/report/data.js";
import {
  circle,
  type Pen,
  type Point,
  penOf,
  SAVED_RATIO,
  type Size,
  savePicture,
  stroke,
  useSize,
} from "./canvas.js";
import { font, INK, SERIES } from "./colours.js";
import { Card, SaveButton, Select } from "./controls.js";
import { roundStep, tickLabel } from "./scale.js";

const RINGS = 4;
const WIDEST_DB = 40;
const SAVED = { width: 480, height: 480 };

/** The level of the outer ring, and the step between rings. */
function ringsOf({ levels, normalised }: Polar): { top: number; step: number } {
  const sorted = levels.filter(Number.isFinite).sort();
  const [least, most] = [sorted[0] ?? 0, sorted.at(-1) ?? 0];
  // A normalised pattern has a ring at 0 dB, and may pass its outer ring by a decibel.
  if (normalised) return { top: 10 * Math.ceil((most - 1) / 10) + 0, step: 10 };
  const step = roundStep(Math.min(WIDEST_DB, Math.max(4, 1.2 * (most - least))) / RINGS);
  const grain = Math.min(step, 5);
  return { top: Math.ceil(most / grain) * grain, step };
}

function drawPolar(pen: Pen, { width, height }: Size, polar: Polar, caption: string): void {
  const centre: Point = [width / 2, (height + 16) / 2];
  const radius = Math.max(10, Math.min(width / 2 - 58, height / 2 - 32));
  const at = (degrees: number, reach: number): Point => [
    centre[0] + reach * Math.cos((degrees * Math.PI) / 180),
    centre[1] - reach * Math.sin((degrees * Math.PI) / 180),
  ];
  const { top, step } = ringsOf(polar);
  Object.assign(pen, { fillStyle: INK.paper }).fillRect(0, 0, width, height);
  Object.assign(pen, { strokeStyle: INK.rule, fillStyle: INK.faint, font: font(11), textAlign: "center" });
  for (let angle = 0; angle < 360; angle += 30) {
    stroke(pen, centre, at(angle, radius));
    const text = `${tickLabel(polar.normalised && angle > 180 ? angle - 360 : angle)}°${angle % 90 === 0 && polar.axes?.[angle / 90] ? ` ${polar.axes[angle / 90]}` : ""}`;
    pen.fillText(
      text,
      ...at(
        angle,
        radius + 10 + (Math.abs(Math.cos((angle * Math.PI) / 180)) * pen.measureText(text).width) / 2,
      ),
    );
  }
  for (let ring = 1; ring <= RINGS; ring++) {
    circle(pen, centre, (radius * ring) / RINGS);
    pen.stroke();
  }
  drawCurve(pen, polar, (angle, level) =>
    at(angle, radius * Math.max(0, 1 - (top - level) / (RINGS * step))),
  );
  Object.assign(pen, { fillStyle: INK.text, strokeStyle: INK.paper, lineWidth: 3, font: font(10) });
  for (let ring = 1; ring <= RINGS; ring++) {
    const label = [tickLabel(top - (RINGS - ring) * step), ...at(75, (radius * ring) / RINGS - 6)] as const;
    pen.strokeText(...label);
    pen.fillText(...label);
  }
  Object.assign(pen, { font: font(12) }).fillText(`${polar.label}, ${caption}`, width / 2, 9, width - 8);
}

/** A whole circle is closed; the line breaks where there is no value. */
function drawCurve(pen: Pen, { angles, levels }: Polar, at: (angle: number, level: number) => Point): void {
  const count = angles.length;
  const whole = Math.abs(Math.abs(angles[1] - angles[0]) * count - 360) < 0.1;
  pen.beginPath();
  let drawing = false;
  for (let index = 0; index < count + Number(whole); index++) {
    const level = levels[index % count];
    if (!Number.isNaN(level)) pen[drawing ? "lineTo" : "moveTo"](...at(angles[index % count], level));
    drawing = !Number.isNaN(level);
  }
  if (whole && !levels.some(Number.isNaN)) Object.assign(pen, { fillStyle: `${SERIES[0]}18` }).fill();
  Object.assign(pen, { strokeStyle: SERIES[0], lineWidth: 1.75 }).stroke();
}

interface Props {
  polars: Polar[];
  caption: string;
  /** This names the source, if there are others. */
  subject?: string;
}

export function PolarCard({ polars, caption: frequency, subject }: Props) {
  const [chosen, choose] = useState(0);
  const [frame, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const size = useSize(frame);
  const polar = polars[chosen] ?? polars[0];
  const caption = subject && !polar.monostatic ? `${frequency}, ${subject}` : frequency;
  useEffect(() => {
    if (canvas.current) drawPolar(penOf(canvas.current, size), size, polar, caption);
  }, [size, polar, caption]);
  const save = (): void => {
    const saved = document.createElement("canvas");
    drawPolar(penOf(saved, SAVED, SAVED_RATIO), SAVED, polar, `${caption}, ${polar.name}`);
    savePicture(saved, `polar ${caption}`);
  };
  const choices = polars.map(({ name }, index) => [index, name] as const);
  return (
    <Card
      title="Directivity"
      tools={
        <>
          <Select
            quiet
            label="Polar plot"
            value={polars.indexOf(polar)}
            choices={choices}
            onChange={choose}
          />
          <SaveButton what="polar plot" onClick={save} />
        </>
      }
    >
      <div
        class="plot"
        ref={frame}
        role="img"
        aria-label={`${polar.label} against angle, ${polar.name}, ${caption}`}
      >
        <canvas ref={canvas} />
      </div>
    </Card>
  );
}
