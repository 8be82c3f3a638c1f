import { test } from "vitest";

/** `test`, for tests that need something of the machine. Without it they skip with a message; in CI they fail. */
export function testNeeding(available, what) {
  return (name, body, timeout?) =>
    test(
      name,
      async (context) => {
        if (!available) {
          if (process.env.CI) throw new Error(`CI must not skip: this test needs ${what}.`);
          context.skip(`needs ${what}`);
        }
        await body(context);
      },
      timeout,
    );
}
