import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Vector3 } from "../../linalg/vector3.js";
import { type Point, savePicture, useSize } from "./canvas.js";
import { type Choices, SaveButton } from "./controls.js";
import { type Content, Stage, type Viewpoint } from "./stage.js";

const AXES: Choices<Viewpoint> = [
  ["x", "x"],
  ["y", "y"],
  ["z", "z"],
];

/** A press that moves by more pixels than this turns the view, and is no click. */
const STILL = 4;

/** `content` is drawn again whenever it is another object. `children` are tools for the bar below. */
export function StageView({
  content,
  busy,
  onPoint,
  turnTo,
  children,
}: {
  content: Content;
  busy?: boolean;
  /** A click on the body gives the point that it hit. */
  onPoint?(point: Vector3): void;
  /** The view turns to this side whenever it changes. */
  turnTo?: Viewpoint;
  children?: ComponentChildren;
}) {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const overlay = useRef<HTMLCanvasElement>(null);
  const [stage, setStage] = useState<Stage | null>();
  const size = useSize(frame);
  useEffect(() => {
    const context = canvas.current?.getContext("webgl2", { antialias: true, alpha: false });
    const made = context && overlay.current ? new Stage(context, overlay.current) : null;
    setStage(made);
    return () => made?.dispose();
  }, []);
  useEffect(() => stage?.resize(size), [stage, size]);
  useEffect(() => stage?.show(content), [stage, content]);
  useEffect(() => turnTo && stage?.look(turnTo), [stage, turnTo]);
  const pressed = useRef<Point>([0, 0]);
  const release = ({ offsetX, offsetY, button }: PointerEvent): void => {
    const [x, y] = pressed.current;
    if (!onPoint || button !== 0 || Math.hypot(offsetX - x, offsetY - y) > STILL) return;
    const point = stage?.pointAt([x, y]);
    if (point) onPoint(point);
  };
  const toggleFullScreen = () =>
    document.fullscreenElement
      ? document.exitFullscreen()
      : frame.current?.parentElement?.requestFullscreen();
  const viewpoints: Choices<Viewpoint> = [
    ["oblique", "3D"],
    ...(content.slice ? [["slice", "Slice"] as const] : AXES),
  ];
  return (
    <section class="stage" aria-label="3D view" aria-busy={busy}>
      <div class="frame" ref={frame}>
        <canvas ref={canvas} />
        <canvas
          ref={overlay}
          tabIndex={0}
          style={onPoint && { cursor: "crosshair" }}
          onPointerDown={({ offsetX, offsetY }) => {
            pressed.current = [offsetX, offsetY];
          }}
          onPointerUp={release}
          aria-label={`${content.caption}. The arrow keys turn the view, plus and minus zoom it, and Home resets it.`}
        />
        {stage === null && (
          <p class="blank">
            The 3D view needs WebGL 2, which this browser does not offer. Everything else works without it.
          </p>
        )}
        {stage && (
          <div class="corner">
            <fieldset class="segments" aria-label="Viewpoint">
              {viewpoints.map(([viewpoint, label]) => (
                <button
                  key={label}
                  type="button"
                  aria-label={`View: ${label}`}
                  onClick={() => stage.look(viewpoint)}
                >
                  {label}
                </button>
              ))}
            </fieldset>
            {document.fullscreenEnabled && (
              <button type="button" aria-label="Full screen" title="Full screen" onClick={toggleFullScreen}>
                <svg viewBox="0 0 16 16" aria-hidden="true">
                  <path d="M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10" />
                </svg>
              </button>
            )}
            <SaveButton
              what="3D view"
              onClick={() =>
                savePicture(
                  stage.picture(),
                  content.picture ? `field ${content.picture.frequency} Hz` : "model",
                )
              }
            />
          </div>
        )}
      </div>
      {children && <div class="tools">{children}</div>}
    </section>
  );
}
