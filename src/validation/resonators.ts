// Resonators and thin walls, at order 2 and with no option at all.
import type { Case } from "../case/case.js";
import { add, type Complex, divide, multiply, scale, subtract } from "../linalg/complex.js";
import { type Resonator, resonators } from "./resonator-cases.js";
import type { Row, Suite, SuiteContext } from "./row.js";
import { solved } from "./solved.js";

async function levelRow(
  context: SuiteContext,
  { name, input, levels }: Resonator,
  options: Partial<Case>,
  limit: number,
): Promise<Row> {
  const frequencies = Object.keys(levels).map(Number);
  const { entries, mesh } = await solved(context, { ...input, frequencies, ...options });
  const misses = entries.map(({ soundPressureLevel: [level] }, at) =>
    Math.abs((level ?? Number.NaN) - levels[frequencies[at]]),
  );
  const how = options.order === "auto" ? "default options" : `order ${options.order}`;
  return { name: `${name}, ${mesh}, ${how}: level, worst`, error: Math.max(...misses), limit, unit: "dB" };
}

/** The pole of a + b/(f − f₀) through three values at f − step, f and f + step. */
function poleOf([below, at, above]: Complex[], frequency: number, step: number): Complex {
  const ratio = divide(subtract(above, below), subtract(add(above, below), scale(at, 2)));
  return add([frequency, 0], multiply([step, 0], ratio));
}

async function* resonanceRows(
  context: SuiteContext,
  { name, input, resonance = Number.NaN }: Resonator,
): AsyncIterable<Row> {
  const step = 0.01 * resonance;
  const frequencies = [resonance - step, resonance, resonance + step];
  const { entries } = await solved(context, { ...input, frequencies, order: 2 });
  const [re, im] = poleOf(
    entries.map(({ points }): Complex => points[0] ?? [Number.NaN, 0]),
    resonance,
    step,
  );
  yield {
    name: `${name}, order 2: frequency of its resonance`,
    error: Math.abs(re / resonance - 1),
    limit: 0.003,
  };
  // With e^{−iωt} a pole above the real axis would grow with time.
  yield { name: `${name}, order 2: −1/Q of its resonance`, error: (2 * im) / re, limit: 0 };
}

async function* resonatorRows(context: SuiteContext): AsyncIterable<Row> {
  const { pipe, box, horn, cabinet } = resonators();
  const defaults = { order: "auto", accuracy: 0.05 } as const;
  yield await levelRow(context, cabinet, defaults, 0.7);
  if (!context.full) return;
  for (const each of [pipe, box, horn]) {
    yield await levelRow(context, each, { order: 2 }, 0.4);
    yield await levelRow(context, each, defaults, 0.7);
    if (each.resonance) yield* resonanceRows(context, each);
  }
}

export const resonatorSuite: Suite = { name: "resonators", perBackend: false, run: resonatorRows };
