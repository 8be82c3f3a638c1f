import { OrthographicCamera, Vector3 as Place, Spherical } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { length, minus, plus, times, type Vector3 } from "../../linalg/vector3.js";
import type { Bounds } from "../../mesh/measure.js";
import type { Point, Size } from "./canvas.js";

export const OBLIQUE: Vector3 = [0.62, -1, 0.72];

/** In pixels, for the axes, the legend and the caption. */
const MARGINS = { left: 64, right: 100, top: 44, bottom: 56 };
const TURN = Math.PI / 24;
const ZOOM = 1.2;

/** A view without perspective, so that lengths can be read off its axes. z is up. */
export class Camera {
  readonly lens = new OrthographicCamera();
  private readonly controls: OrbitControls;
  private size: Size = { width: 1, height: 1 };
  private bounds: Bounds = { low: [-1, -1, -1], high: [1, 1, 1] };
  /** Where the box was seen from when it was last fitted to the frame. */
  private extent: Point = [1, 1];

  constructor(element: HTMLElement, onChange: () => void) {
    this.lens.up.set(0, 0, 1);
    this.lens.position.set(...OBLIQUE);
    this.controls = new OrbitControls(this.lens, element);
    this.controls.addEventListener("change", onChange);
    // The wheel scrolls the page until the view has been clicked or tabbed to.
    this.controls.enableZoom = false;
    element.onfocus = element.onblur = ({ type }) => {
      this.controls.enableZoom = type === "focus";
    };
    element.onkeydown = (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !this.press(event.key)) return;
      event.preventDefault();
      onChange();
    };
  }

  /** Fills the frame with a box, seen from the direction `from` or from where it is seen now. */
  frame(bounds: Bounds, from?: Vector3): void {
    const { lens, controls } = this;
    const sizes = minus(bounds.high, bounds.low);
    const direction = from ? new Place(...from) : lens.position.clone().sub(controls.target);
    this.bounds = bounds;
    controls.target.set(...times(plus(bounds.low, bounds.high), 0.5));
    lens.position.copy(controls.target).add(direction.setLength(4 * length(sizes)));
    Object.assign(lens, { near: 0, far: 8 * length(sizes), zoom: 1 });
    controls.update();
    lens.updateMatrixWorld();
    const { elements } = lens.matrixWorld;
    this.extent = [0, 4].map((column) =>
      sizes.reduce((sum, size, axis) => sum + size * Math.abs(elements[column + axis]), 0),
    ) as Point;
    this.resize(this.size);
  }

  resize(size: Size): void {
    this.size = size;
    const { left, right, top, bottom } = MARGINS;
    const room = [size.width - left - right, size.height - top - bottom];
    const pixel = Math.max(...this.extent.map((extent, side) => extent / Math.max(60, room[side])));
    const [x, y] = [size.width + left - right, size.height + top - bottom].map((twice) => twice / 2);
    Object.assign(this.lens, {
      left: -x * pixel,
      right: (size.width - x) * pixel,
      top: y * pixel,
      bottom: (y - size.height) * pixel,
    });
    this.lens.updateProjectionMatrix();
  }

  project(point: Vector3): Point {
    const { x, y } = new Place(...point).project(this.lens);
    return [((1 + x) * this.size.width) / 2, ((1 - y) * this.size.height) / 2];
  }

  /** This unit vector points from the model to the viewer. */
  towards(): Vector3 {
    return this.lens.getWorldDirection(new Place()).negate().toArray();
  }

  dispose(): void {
    this.controls.dispose();
  }

  private press(key: string): boolean {
    if (key === "ArrowLeft" || key === "ArrowRight") this.turn(key === "ArrowLeft" ? TURN : -TURN, 0);
    else if (key === "ArrowUp" || key === "ArrowDown") this.turn(0, key === "ArrowUp" ? TURN : -TURN);
    else if (key === "+" || key === "=" || key === "-") this.lens.zoom *= key === "-" ? 1 / ZOOM : ZOOM;
    else if (key === "Home") this.frame(this.bounds, OBLIQUE);
    else return false;
    this.lens.updateProjectionMatrix();
    return true;
  }

  private turn(azimuth: number, polar: number): void {
    const { lens, controls } = this;
    // Spherical has y up.
    const offset = lens.position.sub(controls.target);
    const { radius, phi, theta } = new Spherical().setFromCartesianCoords(offset.y, offset.z, offset.x);
    offset.setFromSpherical(new Spherical(radius, phi + polar, theta + azimuth).makeSafe());
    offset.set(offset.z, offset.x, offset.y).add(controls.target);
    controls.update();
  }
}
