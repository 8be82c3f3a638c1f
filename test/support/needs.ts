import { test } from "vitest";

/** `test`, for tests that need something of the machine. Without it they skip with a message; under .ci/run they fail. */
export function testNeeding(available, what) {
  return (name, body, timeout?) =>
    test(
      name,
      async (context) => {
        if (!available) {
          if (process.env.HELMBEM_NO_SKIPS)
            throw new Error(`No test may be skipped here, and this test needs ${what}.`);
          context.skip(`needs ${what}`);
        }
        await body(context);
      },
      timeout,
    );
}

/** Windows has no `sh`, and ends a process where other systems send it a signal. */
export const posixTest = testNeeding(process.platform !== "win32", "a POSIX shell and signals");

export const linuxTest = testNeeding(process.platform === "linux", "Linux");
