import type { Call, Reply, Reporting, Tasks } from "../worker/main.js";

type Answer<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

const LOST = "The page's worker stopped, or did not load. Reload the page.";

/** The page's end of a worker, in which all computing is done. The worker starts with the first call. */
export class Channel {
  private worker?: Worker;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private calls = 0;

  get busy(): boolean {
    return this.waiting.size > 0;
  }

  /** The signal asks the task to stop, which then answers as it sees fit. */
  call<Name extends keyof Tasks>(
    task: Name,
    argument: Parameters<Tasks[Name]>[0],
    { signal, onProgress, onPiece }: Reporting = {},
  ): Promise<Answer<Name>> {
    const id = this.calls++;
    const worker = this.worker ?? this.start();
    worker.postMessage({ id, task, argument } satisfies Call);
    signal?.addEventListener("abort", () => worker.postMessage({ id } satisfies Call));
    return new Promise((resolve, reject) => {
      this.waiting.set(id, (reply) => {
        if ("progress" in reply) return onProgress?.(reply.progress);
        if ("piece" in reply) return onPiece?.(reply.piece);
        this.waiting.delete(id);
        if ("error" in reply) reject(new Error(reply.error));
        else resolve(reply.value as Answer<Name>);
      });
    });
  }

  /** Ends the worker at once, with its threads, its memory and its calls. */
  close(error = "Cancelled."): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const [id, answer] of this.waiting) answer({ id, error });
  }

  private start(): Worker {
    this.worker = new Worker("worker.js", { type: "module" });
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.get(data.id)?.(data);
    this.worker.onerror = () => this.close(LOST);
    return this.worker;
  }
}
