// One HTML file that shows a solved case, and needs no network.
import { fieldsOf } from "../../acoustics/equations/problem.js";
import type { Job } from "../../acoustics/model/prepare.js";
import { checkpoint, portion } from "../../base/progress.js";
import { counted } from "../../base/text.js";
import { SCRIPT, STYLE } from "../../generated/report.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { Tally } from "../accuracy.js";
import { caseText } from "./case-text.js";
import { plotterOf } from "./charts.js";
import type { Echoes, Picture, Report, Sample } from "./data.js";
import { strongestOf } from "./echoes.js";
import { factsOf, type Run } from "./facts.js";
import { gatherAcross } from "./gather.js";
import { packReport } from "./pack.js";
import { MOST_PLANES, picturesOf } from "./pictures.js";
import { hasScatteredField } from "./scattered.js";
import { sceneOf } from "./scene.js";
import { isPlane, MOST_POINTS } from "./slice.js";
import { nearest, spread } from "./spread.js";

export type { Run };

export const MOST_FREQUENCIES = 12;
export const MOST_SOURCES = 4;
/** Complex values in all the pictures together: 16 MB of the file. */
const MOST_VALUES = 1_500_000;
const MOST_CHARACTERS = 200_000;

/** As many sources and frequencies as fit; of a single frequency, the highest. */
function choosePictures(
  { model, outputs }: Job,
  solved: number[],
  triangles: number,
  echoes?: Echoes[],
): Pick<Report, "frequencies" | "sources"> {
  const planes = outputs.points.sets.filter(isPlane).slice(0, MOST_PLANES);
  const sliced = planes.reduce((sum, { count }) => sum + Math.min(count, 4 * MOST_POINTS ** 2), 0);
  const each = (hasScatteredField(model) ? 2 : 1) * (triangles + (sliced || MOST_POINTS ** 2 / 4));
  const room = Math.max(1, Math.floor(MOST_VALUES / each));
  const all = fieldsOf(model);
  const sources = spread(all, Math.min(MOST_SOURCES, room));
  if (echoes) {
    const strongest = strongestOf(echoes[0]);
    sources[sources.indexOf(nearest(sources, strongest))] = strongest;
  }
  const most = Math.min(MOST_FREQUENCIES, Math.floor(room / sources.length));
  return { sources, frequencies: spread(solved.toReversed(), most).reverse() };
}

function omissionsOf(
  { job }: Run,
  report: Pick<Report, "scene" | "frequencies" | "sources" | "echoes">,
  solved: number,
): string[] {
  const { scene, frequencies, sources, echoes } = report;
  const all = fieldsOf(job.model).length;
  const drawn = scene.triangles.length / 3;
  const planes = job.outputs.points.sets.filter(isPlane).length;
  return [
    frequencies.length < solved &&
      `The field is pictured at ${frequencies.length} of the ${solved} frequencies. The curves have them all.`,
    sources.length < all &&
      `${sources.length} of the ${all} ${job.model.drivers ? "drivers" : "sources"} are shown${echoes ? " in the picture. The plots of target strength have every heading of an arc" : ""}.`,
    drawn < scene.panels &&
      `The body is drawn with ${counted(drawn, "triangle")}, each with the value of one of its ${counted(scene.panels, "panel")}.`,
    planes > MOST_PLANES && `The first ${MOST_PLANES} of the ${planes} planes of points are shown.`,
  ].filter((text) => text !== false);
}

export async function reportOf(run: Run, options: OperatorOptions): Promise<Report> {
  const { input, job, summary } = run;
  const solved = [...new Set(run.frequencies)].sort((a, b) => a - b);
  const tally = new Tally();
  const methods = new Set<string>();
  for (const frequency of solved) {
    for (const entry of await run.entriesAt(frequency)) {
      tally.add(entry);
      methods.add(entry.method);
    }
  }
  const { scene, facets } = sceneOf(job.model, job.outputs.points, { order: tally.highestOrder });
  const across = await gatherAcross(run, solved);
  const { frequencies, sources } = choosePictures(job, solved, facets.panels.length, across.echoes);
  const { sampleOf, ...plotted } = plotterOf(job);
  const samples: Sample[] = [];
  const pictures: Picture[] = [];
  for (const frequency of solved) {
    const entries = await run.entriesAt(frequency);
    samples.push(...sources.map((source) => sampleOf(entries[source])));
    const index = frequencies.indexOf(frequency);
    if (index < 0) continue;
    const control = portion(options, index / frequencies.length, (index + 1) / frequencies.length);
    await checkpoint(control, "drawing", 0);
    const solution = await run.solutionAt(frequency);
    pictures.push(
      ...(await picturesOf({ input, job, solution, entries, sources, facets }, { ...options, ...control })),
    );
  }
  const text = caseText(input);
  return {
    ...{ scene, frequencies, sources, ...plotted, samples, pictures },
    ...across,
    title: input.title || run.name,
    facts: factsOf(run, solved, methods, tally),
    warnings: summary.warnings,
    remarks: tally.remarks(job.model.mesh),
    omissions: omissionsOf(run, { scene, frequencies, sources, ...across }, solved.length),
    caseText:
      text.length > MOST_CHARACTERS
        ? `${text.slice(0, MOST_CHARACTERS)}\n… and more, which is left out here.`
        : text,
    referencePressure: summary.referencePressure,
    timeConvention: summary.timeConvention,
  };
}

export async function reportPage(run: Run, options: OperatorOptions): Promise<string> {
  return pageOf(await reportOf(run, options));
}

/** The user's text enters the page only as packed data, and the policy forbids every request. */
export function pageOf(report: Report): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; font-src data:">
<title>helmbem report</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<body>
<noscript>This report draws itself with JavaScript. Allow scripts to see it.</noscript>
<script type="application/json" id="report">${packReport(report)}</script>
<script>${SCRIPT}</script>
</html>
`;
}
