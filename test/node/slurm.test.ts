import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { helmbem } from "../support/command.js";
import { testNeeding } from "../support/needs.js";
import { CAN_RUN_SLURM, startSlurm } from "../support/slurm.js";
import { printed, QUICK, withFault, workspace } from "../support/sweeps.js";

const test = testNeeding(CAN_RUN_SLURM, "root, and Debian's slurmctld, slurmd, slurm-client and munge");

let slurm = null;
beforeAll(async () => {
  if (CAN_RUN_SLURM) slurm = await startSlurm({ arraySize: 3 });
});
afterAll(() => slurm?.stop());

const resultIn = (out) => JSON.parse(readFileSync(join(out, "result.json"), "utf8"));

test("a sweep with one task cancelled midway is submitted again, and equals the local run", async () => {
  const frequencies = [100, 150, 200, 250, 300, 350];
  const { folder, path, out, solve } = workspace(
    { frequencies },
    `it's "50%a" $(touch hacked) \`x\`;\n#SBATCH`,
  );
  const { env, ask, until, drained } = slurm;
  const status = () => printed(helmbem(["status", out, "--json"], { env }));
  const flags = ["--slurm", "--json", "--", "-p", "other", "--comment=two 'words'"];

  const first = printed(solve(flags, withFault({ stallTask: "1" }, env)));
  expect(first.tasks.map((task) => task.length)).toEqual([2, 2, 2]);
  const [saved, lost] = first.tasks[1];
  const stalled = `${first.array}_1`;
  await until("stalled task", () => existsSync(join(out, `surface/${saved}.npz`)));
  await until(
    "end of the others",
    () => ask("squeue", "-h", "-r", "-j", first.array, "-o", "%i") === stalled,
  );
  expect(ask("squeue", "-h", "-j", stalled, "-o", "%P|%k|%c|%m")).toMatch(/^other\|two 'words'\|1\|\d{3}M$/);
  expect(status().counts).toMatchObject({ done: 5, running: 1 });
  expect(printed(solve(flags, { env }))).toEqual({ tasks: [], array: null, gather: null });

  ask("scancel", stalled);
  await drained();
  const broken = status();
  expect(broken.frequencies.filter(({ state }) => state !== "done")).toEqual([
    {
      frequency: lost,
      state: "failed",
      job: stalled,
      slurmState: "CANCELLED",
      log: join(out, "slurm/1/task-1.log"),
    },
  ]);
  expect(broken.gathered).toBe(false);
  expect(resultIn(out).missing).toEqual([lost]);
  expect(helmbem(["status", out], { env }).stdout).toMatch(/Job \d+_1 ended as CANCELLED.*\n.*again/);

  expect(printed(solve([...flags, "--wait"], { env })).tasks).toEqual([[lost]]);
  expect(status()).toMatchObject({ counts: { done: 6 }, gathered: true });
  expect(resultIn(out)).toEqual(printed(helmbem(["solve", path, "--json", ...QUICK])));
  expect(printed(solve(flags, { env })).gather).toBe(null);
  expect(readdirSync(folder)).toHaveLength(2);
  expect(existsSync("hacked")).toBe(false);
});

test("a job needs only its folder, even one with a backslash, and a refusal comes in Slurm's words", async () => {
  const { path, out, solve } = workspace({ frequencies: [100] }, "a\\b%j");
  const { env, ask, drained } = slurm;
  const refused = solve(["--slurm", "--", "--partition=none"], { env });
  expect([refused.status, refused.stderr]).toEqual([
    2,
    expect.stringMatching(/sbatch failed:\n.*invalid partition/i),
  ]);

  const { array, gather } = printed(
    solve(["--slurm", "--json", "--", "--hold", "--mem-per-cpu=600"], { env }),
  );
  rmSync(path);
  expect(printed(helmbem(["status", out, "--json"], { env })).counts.queued).toBe(1);
  ask("scontrol", "release", `${array},${gather}`);
  await drained();
  expect(resultIn(out).results).toHaveLength(1);
  expect(readFileSync(join(out, "slurm/2/tasks.log"), "utf8")).toContain("Saved 100 Hz");
});
