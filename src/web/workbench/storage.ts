// The open project is kept in the browser's database, so that it outlives a reload.
import { useEffect, useRef, useState } from "preact/hooks";
import type { Project } from "./project.js";

/** The files stand apart from the rest, so that an edit does not write them again. */
const STORES = ["cases", "files"];
/** The projects of this many tabs are kept: those that were edited last. */
const MOST_KEPT = 8;
const TAB_KEY = "helmbem tab";

type Kept = Omit<Project, "files"> & { tab: string; time: number };

function answerTo<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

let database: Promise<IDBDatabase> | undefined;

async function storesFor(mode: IDBTransactionMode): Promise<IDBObjectStore[]> {
  if (!database) {
    const request = indexedDB.open("helmbem", 1);
    request.onupgradeneeded = () => STORES.map((name) => request.result.createObjectStore(name));
    database = answerTo(request);
  }
  const transaction = (await database).transaction(STORES, mode);
  return STORES.map((name) => transaction.objectStore(name));
}

/** Each tab has a project of its own, so that two do not overwrite each other. */
function thisTab(): string {
  const tab = sessionStorage.getItem(TAB_KEY) ?? String(crypto.getRandomValues(new Uint32Array(2)));
  sessionStorage.setItem(TAB_KEY, tab);
  return tab;
}

async function newestFirst(cases: IDBObjectStore): Promise<Kept[]> {
  return (await answerTo<Kept[]>(cases.getAll())).sort((a, b) => b.time - a.time);
}

/** A new tab takes up the project that was edited last. */
async function recall(): Promise<Project | undefined> {
  const [cases, files] = await storesFor("readonly");
  const all = await newestFirst(cases);
  const kept = all.find(({ tab }) => tab === thisTab()) ?? all[0];
  if (!kept) return undefined;
  const { tab, time, ...project } = kept;
  return { ...project, files: await answerTo(files.get(tab)) };
}

async function keep({ files: own, ...project }: Project, sameFiles: boolean): Promise<void> {
  const tab = thisTab();
  const [cases, files] = await storesFor("readwrite");
  const done = new Promise((resolve, reject) => {
    cases.transaction.oncomplete = resolve;
    cases.transaction.onabort = () => reject(cases.transaction.error);
  });
  const write = async (): Promise<void> => {
    cases.put({ ...project, tab, time: Date.now() } satisfies Kept, tab);
    // Another tab may have cleared this one's files away.
    if (!sameFiles || (await answerTo(files.count(tab))) === 0) files.put(own, tab);
    for (const old of (await newestFirst(cases)).slice(MOST_KEPT))
      for (const store of [cases, files]) store.delete(old.tab);
  };
  await Promise.all([done, write()]);
}

/** Offers the kept project to `restore`, and keeps `project` as it changes. It returns a warning if that fails. */
export function useStorage(
  project: Project | undefined,
  restore: (project: Project) => void,
): string | undefined {
  const [warning, setWarning] = useState<string>();
  const [latest, written] = [useRef(project), useRef<Project["files"] | undefined>(undefined)];
  latest.current = project;
  useEffect(() => {
    // A browser that has no database fails again at the first edit, which is when it matters.
    recall().then(
      (kept) => kept && !latest.current && restore(kept),
      () => {},
    );
  }, []);
  useEffect(() => {
    if (!project) return;
    keep(project, written.current === project.files).then(
      () => {
        written.current = project.files;
        setWarning(undefined);
      },
      (error: Error | null) =>
        setWarning(
          `This browser cannot keep the model (${error?.name ?? "no reason given"}), so a reload would lose it. Save it from the Case tab.`,
        ),
    );
  }, [project]);
  return warning;
}
