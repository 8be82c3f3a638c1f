// The files that people mistake for a mesh that can be read, each with what it is and the way to one that can.

const BY_MESHIO = "Convert it: meshio convert FILE NEW.vtu";
const BY_GMSH = "Convert it: gmsh FILE -save -o NEW.msh";
const MESH_IT = "Mesh it first: gmsh -2 FILE -o NEW.msh";
const BY_BLENDER = "Open it in Blender, and export it as .glb or .obj.";
const BY_PARAVIEW = "In ParaView, apply Merge Blocks and Extract Surface, and save that as .vtp.";
const FROM_CAD = "Export it from its own program as .stl or .3mf, or as STEP to mesh with Gmsh.";

/** What a file is and what to do, then the extensions and the opening by which it is known. */
const FOREIGN: [what: string, cure: string, extensions: string, opening?: RegExp][] = [
  ["a Git LFS pointer, not the mesh", "Run git lfs pull.", "", /^version https:\/\/git-lfs/],
  ["a web page, not a mesh", "Download the raw file.", "", /^\s*<(!doctype html|html)/i],
  ["a STEP model, not a mesh", MESH_IT, "step stp", /^\s*ISO-10303/],
  ["an IGES model, not a mesh", MESH_IT, "iges igs", /^.{72}S[ 0]{6}1\r?\n/],
  ["an Open CASCADE model, not a mesh", MESH_IT, "brep", /^\s*(DBRep_DrawableShape|CASCADE Topology)/],
  ["a Gmsh script, not a mesh", MESH_IT, "geo"],
  [
    "an Ansys Fluent mesh",
    "Convert it: meshio convert --input-format ansys FILE NEW.vtu",
    "cas",
    /^\s*\(\s*\d+\s+["(\d\w]/,
  ],
  [
    "an Ansys archive",
    "Export the mesh from Ansys Mechanical as Nastran or Abaqus input.",
    "cdb",
    /^\s*\/(COM,\s*ANSYS|PREP7|BATCH)/i,
  ],
  [
    "an LS-DYNA deck",
    "Export the mesh from LS-PrePost as Nastran or STL.",
    "k key dyn",
    /^(\$.*\r?\n|\s)*\*KEYWORD/i,
  ],
  ["a Gambit neutral file", BY_PARAVIEW, "neu", /^\s*CONTROL INFO/],
  ["a Medit mesh", BY_MESHIO, "mesh meshb", /^\s*MeshVersionFormatted/],
  ["a Netgen mesh", "Export it from Netgen in Gmsh's format.", "vol", /^mesh3d\s/],
  ["an SU2 mesh", BY_MESHIO, "su2", /^(%.*\r?\n|\s)*NDIME\s*=/],
  ["a Tecplot file", BY_PARAVIEW, "plt tec szplt", /^#!TDV|^\s*(TITLE\s*=.*\s+)?VARIABLES\s*=/i],
  ["an OpenFOAM case", BY_PARAVIEW, "foam", /^\s*FoamFile\s*\{/m],
  ["a Salome MED file", BY_GMSH, "med rmed"],
  ["a CGNS file", BY_PARAVIEW, "cgns"],
  ["an Exodus file", BY_MESHIO, "e exo ex2 g"],
  ["an XDMF file", BY_MESHIO, "xdmf xmf"],
  ["an HDF5 file", BY_MESHIO, "h5 h5m hdf5 vtkhdf"],
  ["a TetGen mesh", BY_MESHIO, "ele node"],
  ["a VTK collection or structured grid", BY_PARAVIEW, "pvtu pvtp pvd vtm vts vtr vti"],
  [
    "a COMSOL model or binary mesh",
    "In COMSOL, right-click Mesh, choose Export, and save it as .mphtxt.",
    "mph mphbin",
  ],
  ["an Abaqus database", "Write its input file (.inp) from Abaqus/CAE.", "cae odb"],
  ["a file of Nastran results", "Give the deck (.bdf) that they came from.", "op2 xdb f06"],
  ["an FBX scene", BY_BLENDER, "fbx", /^(Kaydara FBX|; FBX)/],
  [
    "a COLLADA scene",
    "Open it in MeshLab, and export it as .obj or .stl.",
    "dae",
    /^\s*(<\?[^>]*>\s*)?<COLLADA/,
  ],
  ["a Blender project", BY_BLENDER, "blend", /^BLENDER[-_\d]/],
  ["a USD or Alembic scene", BY_BLENDER, "usd usda usdc usdz abc"],
  [
    "a VRML, X3D or 3DS scene",
    "Open it in MeshLab, and export it as .obj or .stl.",
    "wrl vrml x3d 3ds",
    /^#VRML/,
  ],
  ["an AMF model", "Open it in FreeCAD or a slicer, and export it as .3mf.", "amf"],
  [
    "a CAD model, not a mesh",
    FROM_CAD,
    "sldprt sldasm ipt iam f3d f3z prt catpart x_t x_b sat 3dm skp fcstd scad dxf dwg jt",
  ],
  [
    "a cloud of points, not a mesh",
    "Reconstruct its surface in MeshLab, and export that as .ply.",
    "xyz pts pcd las e57",
  ],
];

/** What to say of a file that opens like this, whatever it is called. */
export function foreignByOpening(head: string): string | undefined {
  const [what, cure] = FOREIGN.find(([, , , opening]) => opening?.test(head)) ?? [];
  return what && `this is ${what}. ${cure}`;
}

export function foreignByExtension(extension: string): string | undefined {
  const [what, cure] =
    FOREIGN.find(([, , extensions]) => extension !== "" && extensions.split(" ").includes(extension)) ?? [];
  return what && `this is not a mesh format that can be read. By its name it is ${what}. ${cure}`;
}
