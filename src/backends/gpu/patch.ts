/** Replaces a part of the shader text that gpu.js wrote. Another version of it could write other text. */
export function patched(text: string, pattern: RegExp, replacement: string): string {
  const result = text.replace(pattern, replacement);
  if (result !== text) return result;
  throw new Error(
    `the text of gpu.js no longer matches ${pattern}, so helmbem needs the version that it pins`,
  );
}
