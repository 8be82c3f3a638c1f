/** Longer words are compared by their beginnings, which bounds the work on a damaged file. */
const LONGEST = 64;

/** The choice that `word` is most likely a slip for, if any is close. Letter case is ignored. */
export function nearest(word: string, choices: Iterable<string>): string | undefined {
  const typed = word.slice(0, LONGEST).toLowerCase();
  let best: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const choice of choices) {
    const meant = choice.slice(0, LONGEST).toLowerCase();
    const [short, long] = typed.length < meant.length ? [typed, meant] : [meant, typed];
    const edits = editDistance(typed, meant);
    const close = edits <= Math.ceil(long.length / 3) && edits < long.length;
    if ((close || (short.length >= 3 && long.includes(short))) && edits < least) {
      best = choice;
      least = edits;
    }
  }
  return best;
}

/** Insertions, deletions, substitutions and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], older[j - 2] + 1);
      }
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}
