// The package ships its source in place of declarations, and that does not compile under our settings. tsconfig.json
// points here.
export default class Constrainautor {
  constructor(triangulation: { coords: ArrayLike<number>; triangles: Uint32Array; halfedges: Int32Array });
  /** Flips edges until the two points are joined. It throws if another kept edge or a point is in the way. */
  constrainOne(from: number, to: number): number;
}
