import type { Points } from "../../mesh/panels.js";
import type { Space } from "../../space/space.js";
import { type Extents, extentsOf, extentsOfPoints } from "./extents.js";
import { type Lattice, latticeFor } from "./lattice.js";
import { buildTree, type Tree } from "./tree.js";

/** The same items meet a few different partners, and so lie on as many lattices. */
const MOST_LATTICES = 4;

interface Known {
  extents: Extents;
  trees: Map<string, Tree>;
}

/** Trees depend on geometry alone, so every term and every frequency on the same items shares them. */
export class Trees {
  private readonly ofPoints = new WeakMap<Points, Known>();
  private readonly ofSpaces = new WeakMap<Points, Known>();

  latticeFor(spaces: Space[]): Lattice {
    return latticeFor(
      spaces,
      spaces.map((space) => this.known(space, space).extents),
    );
  }

  /** The tree of `points`, or of the whole elements of `space` if they are its nodes. */
  of(lattice: Lattice, points: Points, space?: Space): Tree {
    const { extents, trees } = this.known(points, space);
    const key = JSON.stringify(lattice);
    const tree = trees.get(key) ?? buildTree(extents, lattice);
    trees.delete(key);
    trees.set(key, tree);
    if (trees.size > MOST_LATTICES) trees.delete([...trees.keys()][0]);
    return tree;
  }

  private known(points: Points, space?: Space): Known {
    const all = space ? this.ofSpaces : this.ofPoints;
    const known = all.get(points) ?? {
      extents: space ? extentsOf(space) : extentsOfPoints(points),
      trees: new Map(),
    };
    all.set(points, known);
    return known;
  }
}
