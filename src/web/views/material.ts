// One shader colours the body and the slice. It gets the complex pressure, so a moving wave costs one uniform a frame.
import { DataTexture, DoubleSide, LinearFilter, ShaderMaterial, type Texture, Vector2, Vector4 } from "three";
import { inner, type Vector3 } from "../../linalg/vector3.js";
import { colourAt, MAP_STEPS } from "./colours.js";
import type { Scale } from "./scale.js";

const MODES = { wave: 0, level: 1, phase: 2, groups: 3 };

const VERTEX = `
attribute vec4 value;
attribute float cutaway;
attribute vec3 creases, seams;
varying vec4 field;
varying vec3 facing, corner, world, sharp, joined;
varying vec2 place;
varying float hidden;
void main() {
  field = value;
  hidden = cutaway;
  sharp = creases;
  joined = seams;
  place = uv;
  world = (modelMatrix * vec4(position, 1.0)).xyz;
  facing = normalMatrix * normal;
  corner = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
  gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}`;

/** A value is the real part, the imaginary part, the amplitude, and whether there is fluid; or a group's colour. */
const FRAGMENT = `
uniform sampler2D map, grid;
uniform int mode;
uniform vec2 range, turn;
uniform vec4 cut;
uniform float imageSign, phaseSign, edges;
varying vec4 field;
varying vec3 facing, corner, world, sharp, joined;
varying vec2 place;
varying float hidden;

vec3 colourOf(vec4 v) {
  if (mode == ${MODES.groups}) return v.rgb;
  if (v.a < 0.5) return vec3(0.4);
  vec2 p = imageSign * v.xy;
  float x = mode == ${MODES.wave} ? dot(p, turn)
    : mode == ${MODES.level} ? ${20 / Math.LN10} * log(max(v.z, 1e-9))
    : phaseSign * degrees(atan(p.y, p.x + 1e-20));
  float t = clamp((x - range.x) / (range.y - range.x), 0.0, 1.0);
  return textureLod(map, vec2((0.5 + t * ${MAP_STEPS - 1}.0) / ${MAP_STEPS}.0, 0.5), 0.0).rgb;
}

void main() {
#ifdef SLICE
  vec4 v = texture2D(grid, place);
  if (v.a < 0.5) discard;
  gl_FragColor = vec4(colourOf(v), 1.0);
#else
  vec3 width = fwidth(corner);
  float height = dot(cut, vec4(world, 1.0));
  float slope = fwidth(height);
  float seam = slope > 0.0 ? 1.0 - smoothstep(0.6, 1.6, abs(height) / slope) : 0.0;
  if (hidden > (gl_FrontFacing ? 1.5 : 0.5)) discard;
  vec3 n = normalize(gl_FrontFacing ? facing : -facing);
  float lit = dot(n, normalize(vec3(-0.35, 0.6, 0.7)));
  float gleam = pow(max(dot(n, normalize(vec3(-0.25, 0.45, 1.0))), 0.0), 24.0);
  vec3 colour = colourOf(field) * (0.68 + 0.32 * lit) + 0.13 * gleam + 0.45 * pow(1.0 - abs(n.z), 3.0);
  // The field is continuous from the slice onto the body, so lines show where they meet, and its creases.
  vec3 inside = max(joined, smoothstep(vec3(0.0), 1.1 * width, corner));
  vec3 rim = sharp * (1.0 - inside);
  colour = mix(colour, vec3(0.95), max(0.8 * seam, 0.6 * max(rim.x, max(rim.y, rim.z))));
  float fade = 1.0 - smoothstep(0.15, 0.7, max(width.x, max(width.y, width.z)));
  gl_FragColor = vec4(colour * (1.0 - 0.5 * edges * fade * (1.0 - min(inside.x, min(inside.y, inside.z)))), 1.0);
#endif
}`;

/** The uniforms that every surface of a stage shares. */
export class Paint {
  private readonly colours = new Uint8Array(4 * MAP_STEPS);
  private readonly uniforms = {
    map: { value: new DataTexture(this.colours, MAP_STEPS, 1) },
    mode: { value: MODES.groups },
    range: { value: new Vector2() },
    turn: { value: new Vector2(1, 0) },
    phaseSign: { value: 1 },
    edges: { value: 0 },
    cut: { value: new Vector4() },
  };

  constructor() {
    Object.assign(this.uniforms.map.value, { magFilter: LinearFilter, minFilter: LinearFilter });
  }

  /** With no scale, groups are coloured. */
  use(scale: Scale | undefined, edges: boolean): void {
    const { uniforms } = this;
    uniforms.edges.value = Number(edges);
    uniforms.mode.value = MODES[scale?.quantity ?? "groups"];
    if (!scale) return;
    const { quantity, low, high, unit, unitLevel } = scale;
    uniforms.phaseSign.value = scale.phaseSign;
    uniforms.range.value.set(low, high);
    if (quantity === "wave") uniforms.range.value.divideScalar(unit);
    if (quantity === "level") uniforms.range.value.subScalar(unitLevel);
    for (let step = 0; step < MAP_STEPS; step++) {
      this.colours.set(
        [...colourAt(quantity, step / (MAP_STEPS - 1)), 1].map((part) => Math.round(255 * part)),
        4 * step,
      );
    }
    uniforms.map.value.needsUpdate = true;
  }

  /** The plane of the slice, if there is one. */
  cutAt(plane?: { normal: Vector3; point: Vector3 }): void {
    const { normal = [0, 0, 0], point = [0, 0, 0] } = plane ?? {};
    this.uniforms.cut.value.set(...normal, -inner(normal, point));
  }

  /** Re(p e^{−iωt}) = re·cos ωt + im·sin ωt. */
  turnTo(angle: number): void {
    this.uniforms.turn.value.set(Math.cos(angle), Math.sin(angle));
  }

  /** For a slice if there is a `grid`, otherwise for the body or, with the mirrors' sign, an image of it. */
  material({ grid, sign = 1 }: { grid?: Texture; sign?: number }): ShaderMaterial {
    return new ShaderMaterial({
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
      side: DoubleSide,
      defines: grid ? { SLICE: 1 } : {},
      uniforms: { ...this.uniforms, grid: { value: grid }, imageSign: { value: sign } },
      // A slice that lies in a face gives way to it.
      polygonOffset: grid !== undefined,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 1,
    });
  }
}
