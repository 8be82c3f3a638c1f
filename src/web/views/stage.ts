// The 3D view: a body, its images, a slice, and the overlay.
import {
  DoubleSide,
  Group,
  Mesh,
  MeshBasicMaterial,
  Raycaster,
  Vector2,
  WebGLRenderer,
  Scene as World,
} from "three";
import { withImages } from "../../acoustics/model/mirrors.js";
import type { SpeakerSummary } from "../../case/loudspeaker.js";
import { cross, length, minus, plus, times, unit, type Vector3 } from "../../linalg/vector3.js";
import { type Bounds, boundsOf } from "../../mesh/measure.js";
import { wholeBounds } from "../../output/report/bounds.js";
import type { Picture, Scene, Slice } from "../../output/report/data.js";
import { Body } from "./body.js";
import { Camera, OBLIQUE } from "./camera.js";
import { type Point, penOf, SAVED_RATIO, type Size } from "./canvas.js";
import { STAGE } from "./colours.js";
import { Paint } from "./material.js";
import { drawOverlay } from "./overlay.js";
import type { Scale } from "./scale.js";
import { cornersOf, quadOf, textureOf } from "./slice.js";

export interface Content {
  scene: Scene;
  caption: string;
  /** Without a picture and its scale, groups are coloured. */
  picture?: Picture;
  scale?: Scale;
  slice?: Slice;
  hideBody?: boolean;
  /** Panels are outlined, and each shows its own value. */
  panels?: boolean;
  playing?: boolean;
  /** Its front, its up and its ports are marked. */
  speaker?: SpeakerSummary;
  /** Numbered places, and the ends of the edges at fault. */
  faults?: { places: Vector3[]; edges: Float64Array };
}

export type Viewpoint = "oblique" | "slice" | "x" | "y" | "z" | "left" | "right";

const CYCLE_MS = 1800;
/** Sources and points further than this many diagonals from a body are left out of its frame. */
const REACH = 2;

export class Stage {
  private readonly renderer: WebGLRenderer;
  private readonly world = new World();
  private readonly paint = new Paint();
  private readonly camera: Camera;
  private readonly visibility: IntersectionObserver;
  private body?: Body;
  private content?: Content;
  private bounds?: Bounds;
  private release: { dispose(): void }[] = [];
  private size: Size = { width: 0, height: 0 };
  private state = { frame: 0, visible: true, overlayStale: true };

  constructor(
    context: WebGL2RenderingContext,
    private readonly overlay: HTMLCanvasElement,
  ) {
    this.renderer = new WebGLRenderer({ canvas: context.canvas, context });
    this.renderer.setClearColor(STAGE.ground);
    this.camera = new Camera(overlay, () => this.invalidate());
    this.visibility = new IntersectionObserver((entries) => {
      this.state.visible = entries[entries.length - 1].isIntersecting;
      this.invalidate();
    });
    this.visibility.observe(overlay);
    context.canvas.addEventListener("webglcontextrestored", () => this.invalidate());
  }

  show(content: Content): void {
    const { scene, picture, scale, slice, panels = false } = content;
    if (!this.body || scene !== this.content?.scene) {
      this.body?.geometry.dispose();
      this.body = new Body(scene);
    }
    if (picture && scale) this.body.showField(picture.surface, scale.unit, !panels);
    else this.body.showGroups();
    this.paint.use(scale, panels);
    this.paint.cutAt(
      slice && { normal: unit(cross(slice.u, slice.v)), point: minus(slice.origin, scene.origin) },
    );
    const bounds = frameOf(content);
    const moved = String(Object.values(bounds)) !== String(Object.values(this.bounds ?? {}));
    Object.assign(this, { content, bounds });
    if (moved && scene.planar) this.look("z");
    else if (moved) this.camera.frame(this.fromOrigin(bounds));
    // Released only after the next frame, so that the compiled shaders stay in use.
    const old = this.release.splice(0);
    this.world.clear().add(...(content.hideBody ? [] : this.images(scene)), this.grounds(scene, bounds));
    if (slice && scale) {
      const grid = this.own(textureOf(slice, scale.unit));
      this.world.add(
        new Mesh(
          this.own(quadOf(cornersOf(slice), scene.origin, grid.image)),
          this.own(this.paint.material({ grid })),
        ),
      );
    }
    this.invalidate();
    requestAnimationFrame(() => {
      for (const each of old) each.dispose();
    });
  }

  look(viewpoint: Viewpoint): void {
    const slice = this.content?.slice;
    const normal = slice ? unit(cross(slice.u, slice.v)) : OBLIQUE;
    const facing = normal[0] - 2 * normal[1] + 4 * normal[2] < 0 ? times(normal, -1) : normal;
    const sides = { x: [1, 0, 0], y: [0, -1, 0], z: [0, 0, 1], left: [0, 1, 0], right: [0, -1, 0] };
    const from = { oblique: OBLIQUE, slice: facing, ...sides }[viewpoint] as Vector3;
    // From straight above, the nudge keeps x to the right.
    if (this.bounds) this.camera.frame(this.fromOrigin(this.bounds), plus(from, [0, -1e-4, 0]));
    this.invalidate();
  }

  /** Returns the point of the body that is seen at a pixel. One on an image gives the point that it mirrors. */
  pointAt([x, y]: Point): Vector3 | undefined {
    const { content, size, body } = this;
    if (!content) return undefined;
    const { cutaway, origin } = content.scene;
    const caster = new Raycaster();
    this.world.updateMatrixWorld();
    caster.setFromCamera(new Vector2((2 * x) / size.width - 1, 1 - (2 * y) / size.height), this.camera.lens);
    const bodies = this.world.children.filter(
      (each) => each instanceof Mesh && each.geometry === body?.geometry,
    );
    // What the shader cuts away is not hit.
    const hit = caster.intersectObjects(bodies).find(({ face, faceIndex, object }) => {
      const isFront = Number(face?.normal.clone().multiply(object.scale).dot(caster.ray.direction)) < 0;
      return cutaway[faceIndex ?? 0] < (isFront ? 2 : 1);
    });
    return hit && plus(hit.object.worldToLocal(hit.point).toArray(), origin);
  }

  resize(size: Size): void {
    this.size = size;
    this.renderer.setDrawingBufferSize(size.width, size.height, devicePixelRatio);
    this.camera.resize(size);
    this.invalidate();
  }

  /** The view as it is, with its axes and legend. */
  picture(): HTMLCanvasElement {
    const { renderer, size } = this;
    const canvas = document.createElement("canvas");
    const pen = penOf(canvas, size, SAVED_RATIO);
    renderer.setDrawingBufferSize(size.width, size.height, SAVED_RATIO);
    renderer.render(this.world, this.camera.lens);
    pen.drawImage(renderer.domElement, 0, 0, size.width, size.height);
    this.annotate(pen);
    this.resize(size);
    return canvas;
  }

  dispose(): void {
    cancelAnimationFrame(this.state.frame);
    this.visibility.disconnect();
    this.camera.dispose();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private own<T extends { dispose(): void }>(resource: T): T {
    this.release.push(resource);
    return resource;
  }

  private fromOrigin({ low, high }: Bounds): Bounds {
    const { origin } = (this.content as Content).scene;
    return { low: minus(low, origin), high: minus(high, origin) };
  }

  /** The body, and its images in the planes of symmetry. */
  private images({ mirrors, origin }: Scene): Mesh[] {
    const real = mirrors.filter(({ symmetry }) => symmetry);
    return withImages<typeof real>([], real, (list, mirror) => [...list, mirror]).map((list) => {
      const sign = list.reduce((product, mirror) => product * mirror.sign, 1);
      const mesh = new Mesh(this.body?.geometry, this.own(this.paint.material({ sign })));
      for (const { axis, at } of list) {
        mesh.scale.setComponent(axis, -1);
        mesh.position.setComponent(axis, 2 * (at - origin[axis]));
      }
      return mesh;
    });
  }

  private grounds({ mirrors, origin }: Scene, { low, high }: Bounds): Group {
    const group = new Group();
    for (const { axis, at } of mirrors.filter(({ symmetry }) => !symmetry)) {
      const [u, v] = [1, 2]
        .map((step) => (axis + step) % 3)
        .map((side) => times(low, 0).with(side, high[side] - low[side]) as Vector3);
      const glass = {
        color: STAGE.faint,
        transparent: true,
        opacity: 0.16,
        depthWrite: false,
        side: DoubleSide,
      };
      const material = new MeshBasicMaterial({
        ...glass,
        polygonOffset: true,
        polygonOffsetFactor: 2,
        polygonOffsetUnits: 2,
      });
      group.add(
        new Mesh(
          this.own(quadOf(cornersOf({ origin: low.with(axis, at) as Vector3, u, v }), origin)),
          this.own(material),
        ),
      );
    }
    return group;
  }

  private invalidate(): void {
    this.state.overlayStale = true;
    this.state.frame ||= requestAnimationFrame((time) => this.draw(time));
  }

  private draw(time: number): void {
    const { state, content, size } = this;
    state.frame = 0;
    if (!content || !state.visible || size.width * size.height === 0) return;
    if (content.playing) this.paint.turnTo((2 * Math.PI * time) / CYCLE_MS);
    this.renderer.render(this.world, this.camera.lens);
    if (state.overlayStale) this.annotate(penOf(this.overlay, size));
    state.overlayStale = false;
    if (content.playing) state.frame = requestAnimationFrame((next) => this.draw(next));
  }

  private annotate(pen: CanvasRenderingContext2D): void {
    const { content, bounds, camera, size } = this;
    if (!content || !bounds) return;
    drawOverlay(
      {
        pen,
        ...size,
        towards: camera.towards(),
        project: (point) => camera.project(minus(point, content.scene.origin)),
      },
      content,
      bounds,
    );
  }
}

/** The box that is framed and given axes: the body and the slice or, before a solve, what stands near the body. */
function frameOf({ scene, slice, picture }: Content): Bounds {
  const local = boundsOf(Float64Array.from(scene.vertices));
  const { low, high } = wholeBounds(
    { low: plus(local.low, scene.origin), high: plus(local.high, scene.origin) },
    scene.mirrors,
  );
  const others = [
    ...scene.points,
    ...scene.sources.flatMap((source) => (source.type === "plane" ? [] : [source.position])),
  ];
  const near = others.filter(
    (point) => length(minus(point, scene.origin)) < REACH * length(minus(high, low)),
  );
  const grounds = scene.mirrors.map(({ axis, at }) => low.with(axis, at));
  return boundsOf(
    Float64Array.from(
      [low, high, ...(slice ? cornersOf(slice) : picture ? [] : [...near, ...grounds])].flat(),
    ),
  );
}
