// A small Mesh2HRTF project of our own: a sphere of quadrilaterals, as the exporter would lay it out.
export const RADIUS = 0.09;
export const GRIDS = {
  Near: [
    [0.5, 0, 0],
    [0, 0.5, 0],
    [0, 0, 0.5],
  ],
  Ring: [
    [1.2, 0, 0],
    [0, 1.2, 0],
    [-1.2, 0, 0],
    [0, -1.2, 0],
  ],
};
const CELLS = 7;
export const LAST = 6 * CELLS ** 2 - 1;
/** The middle elements of the faces towards +y and −y. */
export const EARS = [2, 3].map((face) => face * CELLS ** 2 + (CELLS ** 2 - 1) / 2);

const counted = (rows) => `${rows.length}\n${rows.map((row) => `${row.join(" ")}\n`).join("")}`;

/** The nodes lie a little outside the sphere, so that the facets enclose its volume. */
function surface() {
  const labels = new Map();
  const nodes = [];
  const nodeAt = (corner) => {
    const way = corner.map((step) => Math.tan((Math.PI / 4) * ((2 * step) / CELLS - 1)));
    const place = way.map((part) => ((1.0073 * RADIUS * part) / Math.hypot(...way)).toFixed(6));
    if (!labels.has(String(corner))) labels.set(String(corner), nodes.push([nodes.length, ...place]) - 1);
    return labels.get(String(corner));
  };
  const elements = Array.from({ length: LAST + 1 }, (_, label) => {
    const [face, i, j] = [Math.floor(label / CELLS ** 2), Math.floor(label / CELLS) % CELLS, label % CELLS];
    const corners = [
      [i, j],
      [i + 1, j],
      [i + 1, j + 1],
      [i, j + 1],
    ].map((cell) => {
      const own = [face % 2 ? 0 : CELLS, ...cell];
      return nodeAt([0, 1, 2].map((axis) => own[(axis + 3 - (face >> 1)) % 3]));
    });
    return [label, ...(face % 2 ? corners.reverse() : corners), 0, 0, 0];
  });
  return { nodes, elements };
}

export const earLines = (ear) => [
  `# ${ear ? "Right" : "Left"} ear velocity source`,
  `ELEM ${EARS[ear]} TO ${EARS[ear]} VELO 0.1 -1 0.0 -1`,
];

/** Returns the text of each file by its path. Each of `decks` gives the lines of one source. */
export function projectFiles({
  decks = [{ boundary: earLines(0) }, { boundary: earLines(1) }],
  frequencies = [200, 400],
  parameters = {},
  grids = GRIDS,
} = {}) {
  const { nodes, elements } = surface();
  const files = {
    "ObjectMeshes/Reference/Nodes.txt": counted(nodes),
    "ObjectMeshes/Reference/Elements.txt": counted(elements),
  };
  for (const [index, [name, points]] of Object.entries(grids).entries()) {
    const first = 300_000 + 1000 * index;
    files[`EvaluationGrids/${name}/Nodes.txt`] = counted(points.map((point, at) => [first + at, ...point]));
    files[`EvaluationGrids/${name}/Elements.txt`] = counted([
      [first, ...points.map((_, at) => first + at), 2, 0, 1],
    ]);
  }
  const folders = ["ObjectMeshes/Reference", ...Object.keys(grids).map((name) => `EvaluationGrids/${name}`)];
  const points = Object.values(grids).flat().length;
  for (const [index, deck] of decks.entries()) {
    const {
      boundary = [],
      plane = [],
      point = [],
      curves = [],
      symmetry = [],
      interior = 0,
      sign = 1,
    } = deck;
    files[`NumCalc/source_${index + 1}/NC.inp`] = [
      ...["## A comment", "Mesh2HRTF 1.0.0", "A round head", "0 0 0 0 7 0"],
      ...[`1 ${frequencies.length} 0.000001 0.00e+00 1 0 0`, `0 ${frequencies.length + 1}`],
      ...[0, ...frequencies].map(
        (hertz, at) => `${(at / 1e6).toFixed(6)} ${(hertz / 1e4).toFixed(6)}e+04 0.0`,
      ),
      `2 ${elements.length + folders.length - 1} ${nodes.length + points} 0 ${symmetry.length / 2} 2 1 0 0`,
      `${plane.length} ${point.length} ${interior} 0.0000e+00 0 0 0`,
      ...["0 0 0 0", `340 1.2e+00 ${sign}.0 0.0e+00 0.0 e+00 0.0e+00 0.0e+00`],
      ...["NODES", ...folders.map((folder) => `../../${folder}/Nodes.txt`)],
      ...["ELEMENTS", ...folders.map((folder) => `../../${folder}/Elements.txt`)],
      ...(symmetry.length > 0 ? ["SYMMETRY", ...symmetry] : []),
      ...["BOUNDARY", ...boundary, "RETU"],
      ...(plane.length > 0 ? ["PLANE WAVES", ...plane] : []),
      ...(point.length > 0 ? ["POINT SOURCES", ...point] : []),
      ...(curves.length > 0 ? ["CURVES", ...curves] : []),
      ...["POST PROCESS", "END", ""],
    ].join("\n");
  }
  if (parameters) files["parameters.json"] = JSON.stringify({ numSources: decks.length, ...parameters });
  return files;
}
