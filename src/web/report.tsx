// The script of a report.
import { useState } from "preact/hooks";
import manifest from "../../package.json" with { type: "json" };
import type { Report } from "../output/report/data.js";
import { unpackReport } from "../output/report/pack.js";
import { Brand, Card, Facts, Notes } from "./views/controls.js";
import { mount } from "./views/mount.js";
import { Results, type Selection } from "./views/results.js";

function ReportPage({ report }: { report: Report }) {
  const { frequencies, sources, pictures } = report;
  const [selection, select] = useState<Selection>({
    frequency: frequencies[frequencies.length - 1],
    source: sources[0],
  });
  const picture = pictures.find(
    ({ frequency, source }) => frequency === selection.frequency && source === selection.source,
  );
  return (
    <main class="report">
      <header>
        <h1>{report.title}</h1>
        <Facts facts={report.facts} />
      </header>
      <Notes kind="warning" texts={report.warnings} />
      <Results outcome={report} selection={selection} onSelect={select} picture={picture} />
      <Notes kind="remark" texts={[...report.remarks, ...report.omissions]} />
      <Card title="Case">
        <pre>{report.caseText}</pre>
      </Card>
      <footer>
        <Brand />
        Version {manifest.version}. Pressures are peak amplitudes and levels are r.m.s. The time factor is e
        <sup>{report.timeConvention === "+iwt" ? "+" : "−"}iωt</sup>.
      </footer>
    </main>
  );
}

const report = unpackReport(document.querySelector("#report")?.textContent ?? "");
document.title = `${report.title} · helmbem`;
mount(<ReportPage report={report} />);
