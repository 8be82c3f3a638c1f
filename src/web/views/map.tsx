// This card shows a level against angle and frequency, with contours.
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { formatNumber } from "../../mesh/describe.js";
import type { AngleMap } from "../../output/report/data.js";
import { type Point, penOf, SAVED_RATIO, savePicture, useSize } from "./canvas.js";
import { Card, Check, SaveButton, Select } from "./controls.js";
import { axesOf, drawMap } from "./map-drawing.js";
import { degrees } from "./scale.js";

interface Props {
  title: string;
  /** Each needs two frequencies and two angles at least. */
  maps: AngleMap[];
  /** These stand for the maps in the list, in place of their own names. */
  names?: string[];
  note?: string;
  /** This frequency and this angle are marked. A click picks the nearest of the map's. */
  frequency?: number;
  angle?: number;
  onPick?(frequency: number, angle: number): void;
}

const SAVED = { width: 900, height: 480 };

const boxAt = ([left, top]: Point, width: number, height: number): string =>
  `left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px`;

/** Returns the levels less that on the axis at the same frequency. */
export function normalisedToAxis(map: AngleMap): AngleMap {
  const { angles, levels, axis = 0 } = map;
  const onAxis = angles.indexOf(axis);
  return {
    ...map,
    label: "Level relative to the axis (dB)",
    levels: levels.map((level, at) => level - levels[at - (at % angles.length) + onAxis]),
  };
}

export function MapCard({ title, maps, names, note, frequency, angle, onPick }: Props) {
  const [chosen, choose] = useState(0);
  const [wanted, normalise] = useState(true);
  const [pointed, point] = useState<Point>();
  const [frame, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const size = useSize(frame);
  const given = maps[chosen] ?? maps[0];
  const normalised = wanted && given.axis !== undefined;
  const map = useMemo(() => (normalised ? normalisedToAxis(given) : given), [given, normalised]);
  const axes = useMemo(() => axesOf(map, size), [map, size]);
  useEffect(() => {
    if (canvas.current && size.width > 0) drawMap(penOf(canvas.current, size), size, map, normalised);
  }, [size, map]);
  const save = (): void => {
    const saved = document.createElement("canvas");
    drawMap(penOf(saved, SAVED, SAVED_RATIO), SAVED, map, normalised);
    savePicture(saved, `map ${map.name}`);
  };
  const { frequencies, angles, levels } = map;
  const nearest = ([x, y]: Point): number[] => [axes.column(x), axes.row(y)].map(Math.round);
  const [column, row] = pointed ? nearest(pointed) : [];
  const level = levels[column * angles.length + row];
  const tools = (
    <>
      {given.axis !== undefined && <Check label="Normalised" value={wanted} onChange={normalise} />}
      {maps.length > 1 && (
        <Select
          quiet
          label="Map"
          value={maps.indexOf(given)}
          choices={maps.map(({ name }, index) => [index, names?.[index] ?? name])}
          onChange={choose}
        />
      )}
      <SaveButton what="map" onClick={save} />
    </>
  );
  return (
    <Card title={title} tools={tools}>
      <div
        class="plot"
        ref={frame}
        role="img"
        aria-label={`${map.label} against angle and frequency, ${map.name}`}
      >
        <canvas
          ref={canvas}
          onPointerMove={({ offsetX, offsetY }) => point([offsetX, offsetY])}
          onPointerLeave={() => point(undefined)}
          onPointerUp={({ offsetX, offsetY }) => {
            const [across, up] = nearest([offsetX, offsetY]);
            onPick?.(frequencies[across], angles[up]);
          }}
        />
        {frequency !== undefined && (
          <i class="mark" style={boxAt([axes.x(frequency), axes.corner[1]], 1, axes.height)} />
        )}
        {angle !== undefined && (
          <i class="mark" style={boxAt([axes.corner[0], axes.y(angle)], axes.width, 1)} />
        )}
      </div>
      <ul class="key single">
        {pointed ? (
          <li>
            {formatNumber(frequencies[column], 5)} Hz, {degrees(angles[row])}{" "}
            <b>{Number.isNaN(level) ? "none" : `${level.toFixed(2).replace("-", "−")} dB`}</b>
          </li>
        ) : (
          <li>Point at the map for a value. {normalised ? "The heavy contour is at −6 dB." : note}</li>
        )}
      </ul>
    </Card>
  );
}
