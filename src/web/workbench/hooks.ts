// Work that the page hands to its workers.
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Control, Progress } from "../../base/progress.js";
import type { Examination } from "../worker/examine.js";
import { Channel } from "./channel.js";
import type { Project } from "./project.js";

/** How long typing must pause before a case is examined. */
const PAUSE_MS = 250;
/** How long a cancelled task has to hand in what it has done, before its worker is ended. */
const GRACE_MS = 1500;

export interface Job {
  /** Present while work runs. */
  progress?: Progress;
  /** How the last work ended, unless it ended well. */
  error?: string;
  cancelled?: boolean;
  /** Does `work` with a new worker, which is ended afterwards unless the work calls `keep`. */
  start(stage: string, work: (channel: Channel, control: Control, keep: () => void) => Promise<void>): void;
  cancel(): void;
  dismiss(): void;
}

/** The one long task that runs at a time. Starting another cancels it. */
export function useJob(): Job {
  const [state, setState] = useState<Pick<Job, "progress" | "error" | "cancelled">>({});
  const running = useRef<{ controller: AbortController; channel: Channel } | undefined>(undefined);
  const start: Job["start"] = async (stage, work) => {
    running.current?.channel.close();
    const mine = { controller: new AbortController(), channel: new Channel() };
    const { signal } = mine.controller;
    const tell: typeof setState = (next) => running.current === mine && setState(next);
    let kept = false;
    running.current = mine;
    tell({ progress: { stage, fraction: 0 } });
    try {
      await work(mine.channel, { signal, onProgress: (progress) => tell({ progress }) }, () => {
        kept = true;
      });
      tell({});
    } catch (error) {
      tell(signal.aborted ? { cancelled: true } : { error: (error as Error).message });
    }
    if (!kept) mine.channel.close();
    if (running.current === mine) running.current = undefined;
  };
  const cancel = (): void => {
    const mine = running.current;
    mine?.controller.abort();
    setTimeout(() => running.current === mine && mine?.channel.close(), GRACE_MS);
  };
  return { ...state, start, cancel, dismiss: () => setState(({ progress }) => ({ progress })) };
}

/** Follows a project as it is edited. Until the answer comes, that for the last edit of the same files stands. */
export function useExamination(project: Project | undefined): Partial<Examination> & { busy: boolean } {
  const channel = useMemo(() => new Channel(), []);
  const [known, setKnown] = useState<{ of: Project; examination: Examination }>();
  const isEdit = known !== undefined && known.of.files === project?.files;
  useEffect(() => {
    if (!project) return;
    let wanted = true;
    const ask = async (): Promise<void> => {
      if (channel.busy) channel.close();
      const examination = await channel
        .call("examine", project)
        .catch(({ message }: Error) => ({ warnings: [], problem: message }));
      if (wanted) setKnown({ of: project, examination });
    };
    const timer = setTimeout(ask, isEdit ? PAUSE_MS : 0);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [project]);
  return { ...(isEdit && known.examination), busy: known?.of !== project };
}
