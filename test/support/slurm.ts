// A real Slurm of one node, on loopback, with its own folder, key and ports.
import { spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const PROGRAMS = ["sbin/munged", "sbin/slurmctld", "sbin/slurmd", "bin/sbatch"];

export const CAN_RUN_SLURM = process.getuid?.() === 0 && PROGRAMS.every((name) => existsSync(`/usr/${name}`));

async function freePorts(count, address) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, address));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

async function configuration(folder, arraySize) {
  // The daemons listen only where the machine's name points: 127.0.0.1, or Debian's 127.0.1.1, or a container's own.
  const { address } = await lookup(hostname(), { family: 4 });
  const [controllerPort, nodePort] = await freePorts(2, address);
  const machine = hostname().split(".")[0];
  return `ClusterName=test
SlurmctldHost=${machine}(${address})
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/daemons.log
SlurmdLogFile=${folder}/daemons.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
KillWait=1
MaxArraySize=${arraySize}
NodeName=n1 NodeHostname=${machine} NodeAddr=${address} CPUs=3 RealMemory=4000
PartitionName=main Nodes=n1 Default=YES
PartitionName=other Nodes=n1
`;
}

export async function startSlurm({ arraySize }) {
  const folder = mkdtempSync(join(tmpdir(), "helmbem-slurm-"));
  chmodSync(folder, 0o755);
  const at = (name) => join(folder, name);
  writeFileSync(at("munge.key"), randomBytes(128), { mode: 0o600 });
  writeFileSync(at("slurm.conf"), await configuration(folder, arraySize));
  writeFileSync(at("daemons.log"), "");
  const foreign = /^(SLURM|SBATCH|SQUEUE|SCANCEL|SINFO)_/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !foreign.test(name)));
  env.SLURM_CONF = at("slurm.conf");
  const daemons = [];
  const launch = (name, args) => {
    const child = spawn(`/usr/sbin/${name}`, args, { env, stdio: "ignore" });
    daemons.unshift({ child, closed: once(child, "close") });
  };
  const ask = (command, ...args) => spawnSync(command, args, { env, encoding: "utf8" }).stdout.trim();
  const until = async (what, test) => {
    for (const deadline = Date.now() + 90_000; !test(); await sleep(250)) {
      if (Date.now() > deadline)
        throw new Error(`Slurm: no ${what}.\n${readFileSync(at("daemons.log"), "utf8")}`);
    }
  };
  const drained = () => until("empty queue", () => ask("squeue", "--noheader") === "");
  const shutDown = async () => {
    for (const { child, closed } of daemons) {
      child.kill();
      await closed;
    }
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    const files = ["key", "pid", "seed", "log"].map((kind) => `--${kind}-file=${at(`munge.${kind}`)}`);
    launch("munged", [
      "--foreground",
      "--force",
      "--origin=127.0.0.1",
      `--socket=${at("munge.socket")}`,
      ...files,
    ]);
    await until("munge socket", () => existsSync(at("munge.socket")));
    launch("slurmctld", ["-D"]);
    await until("controller", () => ask("scontrol", "ping").includes("UP"));
    launch("slurmd", ["-D", "-N", "n1"]);
    await until("idle node", () => ask("sinfo", "--noheader", "--partition=main", "--format=%T") === "idle");
  } catch (error) {
    await shutDown();
    throw error;
  }
  async function stop() {
    ask("scancel", "--user=root");
    await drained().finally(shutDown);
  }
  return { env, ask, until, drained, stop };
}
