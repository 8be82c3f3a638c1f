import { counted } from "../base/text.js";
import { type Vector3, vectorAt } from "../linalg/vector3.js";
import type { Cells } from "./cells.js";
import { type Contact, contactPoint, contactsOf } from "./contacts.js";
import { formatNumber, formatPoint, inGroups } from "./describe.js";
import { longestEdge, panelCentre } from "./measure.js";
import type { Mesh } from "./mesh.js";
import type { Chain, Topology } from "./topology.js";

/** Each kind of fault, worst first, and its name in a count of those not listed. */
const KINDS = {
  cut: "crossing",
  overlap: "overlap",
  junction: "line of non-manifold edges",
  hole: "hole or free rim",
  "one-sided": "one-sided surface",
  flat: "surface that encloses nothing",
  touch: "contact",
  unchecked: "unchecked part",
};

export type FaultKind = keyof typeof KINDS;

/** Something that keeps a surface from being the skin of separate solids. */
export interface Fault {
  kind: FaultKind;
  /** The cause, the place and the cure. */
  message: string;
  place: Vector3;
  shells: number[];
  groups: number[];
  /** The panels at `place`. */
  panels: number[];
}

/** One fault for each hole, line of non-manifold edges, and pair of shells in contact; the worst first. */
export function faultsOf(topology: Topology): Fault[] {
  const { contacts, complete } = contactsOf(topology);
  const byLength = (a: Chain, b: Chain): number => b.length - a.length;
  const faults: Fault[] = [
    ...topology.junctions.toSorted(byLength).map((chain) => new ChainFault(topology.mesh, "junction", chain)),
    ...topology.holes.toSorted(byLength).map((chain) => new ChainFault(topology.mesh, "hole", chain)),
    ...topology.twists.map((chain) => new ChainFault(topology.mesh, "one-sided", chain)),
    ...flatFaults(topology),
    ...withoutJoined(topology, contacts).map((contact) => contactFault(topology, contact)),
  ];
  if (!complete) {
    const message =
      "The search for panels that cut each other was not completed: too many lie across each other's bounds. " +
      "Remesh the long slivers to have it checked.";
    faults.push({
      kind: "unchecked",
      message,
      place: vectorAt(topology.mesh.vertices, 0),
      shells: [],
      groups: [],
      panels: [],
    });
  }
  const order = Object.keys(KINDS);
  return faults.sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}

/**
 * The faults of one zone of some cells. A rim or a junction is a fault only where it lets one cell reach both faces of
 * a panel whose group is no sheet. `leak` is the first such panel.
 */
export function faultsAmong(
  { hulls, hullOf }: Cells,
  zone: Topology,
  mayBeSheet: boolean[],
): { faults: Fault[]; leak?: number } {
  const cellOf = (face: number): number => hulls[hullOf[face]].cell;
  const leaking = zone.panels.filter(
    (panel) => cellOf(2 * panel) === cellOf(2 * panel + 1) && !mayBeSheet[zone.mesh.panelGroups[panel]],
  );
  const leaks = new Set(leaking.map((panel) => zone.shellOf[panel]));
  const faults = faultsOf(zone).filter(({ kind, shells }) => {
    if (kind === "touch") return shells.every((shell) => zone.shells[shell].closed);
    return !["hole", "junction", "one-sided"].includes(kind) || shells.some((shell) => leaks.has(shell));
  });
  return { faults, leak: leaking[0] };
}

/** The messages of the first `each` faults of every kind, and a count of the rest. */
export function summarise(faults: Fault[], each = 3): string[] {
  return Object.entries(KINDS).flatMap(([kind, noun]) => {
    const alike = faults.filter((fault) => fault.kind === kind);
    const lines = alike.slice(0, each).map((fault) => fault.message);
    if (alike.length > each)
      lines.push(`Not listed: ${counted(alike.length - each, "more fault")} of that kind (${noun}).`);
    return lines;
  });
}

/** Shells that share an edge touch, of course; their junction says so already. */
function withoutJoined({ junctions }: Topology, contacts: Contact[]): Contact[] {
  const chainsAt = new Map<number, Set<Chain>>();
  for (const chain of junctions) {
    for (const shell of chain.shells)
      chainsAt.set(shell, (chainsAt.get(shell) ?? new Set<Chain>()).add(chain));
  }
  return contacts.filter(({ kind, shells: [a, b] }) => {
    if (kind !== "touch") return true;
    const [few, many] = [chainsAt.get(a), chainsAt.get(b)].sort((x, y) => (x?.size ?? 0) - (y?.size ?? 0));
    return ![...(few ?? [])].some((chain) => many?.has(chain));
  });
}

/** Worded on demand: a heap of loose triangles has a million holes. */
class ChainFault implements Fault {
  readonly place: Vector3;
  readonly shells: number[];
  readonly groups: number[];
  readonly panels: number[];

  constructor(
    private readonly mesh: Mesh,
    readonly kind: "hole" | "junction" | "one-sided",
    private readonly chain: Chain,
  ) {
    ({ place: this.place, shells: this.shells, groups: this.groups, panels: this.panels } = chain);
  }

  get message(): string {
    const { place, groups, panels, edges, length } = this.chain;
    const where = `${formatPoint(place, length / edges)}${inGroups(this.mesh, groups)}`;
    if (this.kind === "one-sided") {
      return `The surface is one-sided, like a Möbius strip: its winding clashes at ${where}. Remesh that part.`;
    }
    return this.kind === "hole"
      ? `The surface is open: a hole or free rim of ${counted(edges, "edge")}, ${formatNumber(length, 3)} long, passes through ${where}. ` +
          'Close it, mark the group "thin" if it is a sheet, or put a mirror plane through the rim.'
      : `The surface is non-manifold: ${panels.length} panels meet on a line of ${counted(edges, "edge")} through ${where}. ` +
          'That is right only where each of them parts two cells. Otherwise remove the stray face, or mark a fin\'s group "thin".';
  }
}

function flatFaults({ mesh, shells }: Topology): Fault[] {
  return shells.flatMap(({ closed, mirrored, orientable, volume, groups, panels }, index): Fault[] => {
    if (!closed || mirrored || !orientable || volume > 0) return [];
    const place = panelCentre(mesh, panels[0]);
    const message =
      `The closed surface through ${formatPoint(place)}${inGroups(mesh, groups)} encloses no volume. ` +
      'Give it a thickness, or keep one side of it and mark that "thin".';
    return [{ kind: "flat", message, place, shells: [index], groups, panels: [panels[0]] }];
  });
}

function contactFault({ mesh }: Topology, contact: Contact): Fault {
  const { kind, shells, panels } = contact;
  const place = contactPoint(mesh, contact);
  const groups = [...new Set(panels.map((panel) => mesh.panelGroups[panel]))];
  const alone = shells[0] === shells[1];
  const what = {
    cut: alone ? "The surface intersects itself" : "Two bodies cut each other: they intersect",
    overlap: alone ? "The surface lies on itself" : "Two bodies touch: their faces overlap",
    touch: "Two bodies touch",
  }[kind];
  const cure = alone ? "Remesh that part." : "Unite them into one solid, or move them apart.";
  const where = `${formatPoint(place, longestEdge(mesh, panels[0]))}${inGroups(mesh, groups)}`;
  return {
    kind,
    message: `${what} near ${where}. ${cure}`,
    place,
    shells: alone ? [shells[0]] : shells,
    groups,
    panels,
  };
}
