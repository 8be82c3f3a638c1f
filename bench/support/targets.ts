/** Prints a measured figure beside its target. A miss makes the script end with status 1. */
export function holdTo(name: string, figure: number, target: { atLeast: number } | { atMost: number }): void {
  const [met, bound] =
    "atLeast" in target
      ? [figure >= target.atLeast, `at least ${target.atLeast}`]
      : [figure <= target.atMost, `at most ${target.atMost}`];
  console.log(`${met ? "met   " : "MISSED"}  ${name}: ${Number(figure.toPrecision(3))} (${bound})`);
  if (!met) process.exitCode = 1;
}
