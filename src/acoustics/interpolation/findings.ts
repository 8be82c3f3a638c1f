// What evaluating a fit has shown at each frequency. Evaluating costs nearly as much as an entry does, so it is done at
// a few frequencies first, and between those only where the findings change fast, as they do near a null or a peak.
import type { SurfaceField } from "../equations/surface.js";

/** This is what was found for one field. */
export interface Finding {
  /** The error of the outputs is this many times that of the surface values, or less. */
  gain: number;
  /** This is the error of the fit as it was then, and the estimated error of the discretisation. */
  error: number;
  own: number;
  limit?: SurfaceField["limit"];
}

/** At most this many frequencies in a row are not examined. */
const MOST_SKIPPED = 7;
/** Neighbouring findings that differ by more than this factor change fast. */
const FAST = 1.6;
/** A gain below the first, or an error below the second share of the accuracy, is too small for its changes to matter. */
const SMALL = { gain: 1.5, own: 1 / 8 };

export class Findings {
  private readonly found = new Map<number, Finding[]>();

  /** `accuracy` is that beyond which a level is raised, and `steps` holds those of the fields at each frequency. */
  constructor(
    private readonly accuracy: number,
    private readonly steps: number[][],
  ) {}

  set(index: number, findings: Finding[]): void {
    this.found.set(index, findings);
  }

  /** Forgets one frequency, or all. */
  forget(index?: number): void {
    if (index === undefined) this.found.clear();
    else this.found.delete(index);
  }

  /** Returns the finding at a frequency, or else the worse of its neighbours'. */
  at(index: number, field: number): Finding | undefined {
    const own = this.found.get(index)?.[field];
    if (own) return own;
    const [below, above] = [-1, 1].map((direction) => {
      // Those between may have been solved meanwhile.
      for (let distance = 1; distance <= 2 * MOST_SKIPPED; distance++) {
        const near = this.found.get(index + direction * distance);
        if (near) return near[field];
      }
      return undefined;
    });
    if (!below || !above) return below ?? above;
    return { gain: Math.max(below.gain, above.gain), error: 0, own: Math.min(below.own, above.own) };
  }

  /** Returns those of the `open` frequencies that are to be examined now. `stands` tells if a finding is still good. */
  wanted(open: number[], stands: (index: number, findings: Finding[]) => boolean): number[] {
    const last = open.length - 1;
    const ranks = [...open.keys()].filter(
      (rank) => this.found.has(open[rank]) || rank === 0 || rank === last,
    );
    const stale = ranks.filter((rank) => {
      const findings = this.found.get(open[rank]);
      return !findings || !stands(open[rank], findings);
    });
    if (stale.length > 0) return stale.map((rank) => open[rank]);
    // A peak may lie midway between two equal findings, so the intervals beside one that changes fast are halved too.
    const fast = ranks.slice(1).map((rank, at) => this.changesFast(open.slice(ranks[at], rank + 1)));
    return fast.flatMap((_, at) => {
      const skipped = ranks[at + 1] - ranks[at] - 1;
      const isHalved = skipped > MOST_SKIPPED || (skipped > 0 && (fast[at - 1] || fast[at] || fast[at + 1]));
      return isHalved ? [open[(ranks[at] + ranks[at + 1]) >> 1]] : [];
    });
  }

  private changesFast(indices: number[]): boolean {
    const [low, high] = [indices[0], indices[indices.length - 1]];
    if (indices.some((index) => String(this.steps[index]) !== String(this.steps[low]))) return true;
    const differ = (a: number, b: number, least: number): boolean =>
      Math.max(a, b) > FAST * Math.max(least, Math.min(a, b));
    const others = this.found.get(high) as Finding[];
    return (this.found.get(low) as Finding[]).some(({ gain, own }, field) => {
      const other = others[field];
      return (
        differ(gain, other.gain, SMALL.gain) ||
        differ(own, other.own, SMALL.own * this.accuracy) ||
        FAST * Math.max(own, other.own) > this.accuracy
      );
    });
  }
}
