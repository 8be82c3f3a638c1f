// The parts of gpu.js that are used. Its front door is not: that falls back to the CPU unasked, and requires
// `gl` and Node's own modules, which no browser bundle can resolve.

declare module "gpu.js/src/backend/function-builder.js" {
  export const FunctionBuilder: {
    fromKernel(kernel: object, node: object): { getPrototypes(name: string): string[] };
  };
}

declare module "gpu.js/src/backend/web-gpu/function-node.js" {
  export class WGSLFunctionNode {
    getLookupType(type: string): string;
  }
}

declare module "gpu.js/src/backend/web-gpu/context.js" {
  export const WebGPUContext: { acquire(): Promise<object> };
}

declare module "gpu.js/src/backend/web-gpu/kernel.js" {
  export class WebGPUKernel {
    constructor(source: string, settings: object);
    translatedBody: string;
    translatedFunctions: string;
    componentCount: number;
    outputBuffer: GPUBuffer;
    translateSource(): void;
    assembleWGSL(): string;
    build(...inputs: object[]): Promise<void>;
    setOutput(shape: number[]): void;
    run(...inputs: object[]): Promise<object>;
    destroy(): void;
  }
}

declare module "gpu.js/src/backend/web-gl2/kernel.js" {
  export class WebGL2Kernel {
    constructor(source: string, settings: object);
    program: WebGLProgram;
    texture: { texture: WebGLTexture; size: ArrayLike<number> } | null;
    getVariablePrecisionString(): string;
    getFragmentShader(inputs: object[]): string;
    build(...inputs: object[]): void;
    setOutput(shape: number[]): void;
    run(...inputs: object[]): void;
    destroy(forgetCanvas: boolean): void;
  }
}
