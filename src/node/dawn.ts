// The command's saved bytecode cannot hold an `import()`, so the build keeps this one in a file of its own.
export function importDawn(): Promise<typeof import("webgpu")> {
  return import("webgpu");
}
