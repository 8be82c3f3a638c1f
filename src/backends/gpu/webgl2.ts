/// <reference path="./gpu-js.d.ts" />
import { WebGL2Kernel } from "gpu.js/src/backend/web-gl2/kernel.js";
import { KERNELS } from "../../generated/gpu.js";
import {
  type Device,
  DeviceFault,
  type Grid,
  KERNEL_NAMES,
  type KernelName,
  kernelSettings,
  OutOfDeviceMemory,
  type Shape,
  shapeFor,
} from "./device.js";
import { patched } from "./patch.js";
import { releaseContext } from "./probe.js";

/** A kernel at full precision, which finds its texels by whole numbers rather than by interpolation. */
class ExactKernel extends WebGL2Kernel {
  override getVariablePrecisionString(): string {
    return "highp";
  }

  override getFragmentShader(inputs: object[]): string {
    const index = "index = int(gl_FragCoord.x) + int(gl_FragCoord.y) * uTexSize.x;";
    const fetch = "$1  return texelFetch(tex, ivec2(x % texSize.x, x / texSize.x), 0);";
    const text = patched(super.getFragmentShader(inputs), /index = int\(vTexCoord.*/, index);
    return patched(text, /(vec4 getVec4FromSampler2D.*\n).*/, fetch);
  }
}

/** Has the fields by which gpu.js takes a texture as an argument. */
class TextureGrid implements Grid {
  readonly dimensions: number[];

  constructor(
    readonly texture: WebGLTexture,
    readonly size: Shape,
    readonly context: WebGL2RenderingContext,
  ) {
    this.dimensions = [...size, 1];
  }

  release(): void {
    this.context.deleteTexture(this.texture);
  }
}

class WebGl2Device implements Device<TextureGrid> {
  readonly limits: Device["limits"];
  private readonly kernels = new Map<KernelName, ExactKernel>();
  private readonly reader: WebGLFramebuffer;
  private latest?: WebGLTexture;

  constructor(private readonly gl: WebGL2RenderingContext) {
    const side = Math.min(gl.getParameter(gl.MAX_TEXTURE_SIZE), ...gl.getParameter(gl.MAX_VIEWPORT_DIMS));
    this.limits = { side, quads: side * side };
    this.reader = gl.createFramebuffer();
  }

  compile(): void {
    const { gl } = this;
    // gpu.js sizes its canvas to the largest output. Nothing is ever drawn there, so it gets a stand-in.
    const surroundings = { context: gl, canvas: {}, validate: false, fixIntegerDivisionAccuracy: false };
    const sample = this.upload(new Float32Array(4));
    for (const name of KERNEL_NAMES) {
      const settings = { ...kernelSettings(name, "ArrayTexture(4)"), ...surroundings };
      const kernel = new ExactKernel(KERNELS[name].text, settings);
      kernel.build(...Array(KERNELS[name].inputs).fill(sample));
      this.kernels.set(name, kernel);
      if (!gl.getProgramParameter(kernel.program, gl.LINK_STATUS)) {
        throw new DeviceFault(`a shader did not link (${gl.getProgramInfoLog(kernel.program)})`);
      }
    }
    sample.release();
  }

  upload(quads: Float32Array): TextureGrid {
    const { gl } = this;
    const [width, height] = shapeFor(quads.length / 4);
    const padded = new Float32Array(4 * width * height);
    padded.set(quads);
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, width, height, 0, gl.RGBA, gl.FLOAT, padded);
    return new TextureGrid(texture, [width, height], gl);
  }

  run(name: KernelName, shape: Shape, inputs: TextureGrid[]): TextureGrid {
    this.assertAlive();
    const kernel = this.kernels.get(name) as ExactKernel;
    kernel.setOutput(shape);
    kernel.run(...inputs);
    // The texture becomes ours; `setOutput` makes the kernel a new one.
    const { texture, size } = kernel.texture as NonNullable<ExactKernel["texture"]>;
    kernel.texture = null;
    this.attach(null);
    this.latest = texture;
    return new TextureGrid(texture, [size[0], size[1]], this.gl);
  }

  async read(grids: TextureGrid[]): Promise<Float32Array[]> {
    const quads = grids.map(({ texture, size }) => this.readCorner(texture, size));
    this.assertNoFault();
    return quads;
  }

  /** Reading a texel of the latest output waits for it; `finish` does not in every browser. */
  async drain(): Promise<void> {
    if (this.latest && this.gl.isTexture(this.latest)) this.readCorner(this.latest, [1, 1]);
    this.latest = undefined;
    this.assertNoFault();
  }

  close(): void {
    for (const kernel of this.kernels.values()) kernel.destroy(true);
    releaseContext(this.gl);
  }

  private readCorner(texture: WebGLTexture, [width, height]: Shape): Float32Array {
    const { gl } = this;
    const quads = new Float32Array(4 * width * height);
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.reader);
    this.attach(texture);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.FLOAT, quads);
    this.attach(null);
    return quads;
  }

  /** A texture that stays attached outlives its deletion. */
  private attach(texture: WebGLTexture | null): void {
    const { gl } = this;
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  }

  private assertAlive(): void {
    if (this.gl.isContextLost()) throw new DeviceFault("the device was lost, perhaps for lack of memory");
  }

  private assertNoFault(): void {
    const { gl } = this;
    const codes: number[] = [];
    for (let code = gl.getError(); code !== gl.NO_ERROR; code = gl.getError()) codes.push(code);
    this.assertAlive();
    if (codes.includes(gl.OUT_OF_MEMORY)) throw new OutOfDeviceMemory("WebGL is out of memory");
    if (codes.length > 0) throw new DeviceFault(`WebGL error 0x${codes[0].toString(16)}`);
  }
}

export function openWebGl2(context: WebGL2RenderingContext): Device {
  const device = new WebGl2Device(context);
  try {
    device.compile();
    return device;
  } catch (error) {
    device.close();
    throw error;
  }
}
