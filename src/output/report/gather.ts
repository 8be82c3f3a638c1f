import type { Outcome } from "./data.js";
import { echoLevels, fansOf } from "./echoes.js";
import type { Run } from "./facts.js";
import { headGatherer } from "./head.js";

/** Gathers what is plotted across all sources: a head's transfer functions and a target's echoes. `solved` ascends. */
export async function gatherAcross(
  { input, job, entriesAt }: Pick<Run, "input" | "job" | "entriesAt">,
  solved: number[],
): Promise<Pick<Outcome, "head" | "echoes">> {
  const gatherer = headGatherer(job, input);
  const echoes = fansOf(input, job).map((fan) => ({
    ...fan,
    frequencies: solved,
    levels: new Float32Array(fan.sources.length * solved.length),
  }));
  if (!gatherer && echoes.length === 0) return {};
  for (const [bin, frequency] of solved.entries()) {
    const entries = await entriesAt(frequency);
    for (const entry of entries) gatherer?.add(entry);
    for (const fan of echoes) fan.levels.set(echoLevels(fan, entries), bin * fan.sources.length);
  }
  return { head: gatherer?.head(), ...(echoes.length > 0 && { echoes }) };
}
