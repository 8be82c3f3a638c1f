# Writes the files of this folder again, with meshio 5.0, from Gmsh's mesh of the bend.
import os
import subprocess

import meshio

os.chdir(os.path.dirname(os.path.abspath(__file__)))
subprocess.run("gmsh -3 -v 2 ../gmsh/bend.geo -order 2 -setnumber cells 4 -format msh22 -o bend.msh".split())
given = meshio.read("bend.msh")
os.remove("bend.msh")
mesh = meshio.Mesh(given.points, given.cells, cell_data=given.cell_data, point_data={"p": given.points})
meshio.vtu.write("text.vtu", mesh, binary=False)
meshio.vtu.write("plain.vtu", mesh, compression=None)
meshio.vtu.write("zlib.vtu", mesh)
meshio.vtu.write("zlib-64.vtu", mesh, header_type="UInt64")
meshio.vtu.write("lzma.vtu", mesh, compression="lzma")
for version in ["4.2", "5.1"]:
    meshio.vtk.write(f"text-{version}.vtk", mesh, binary=False, fmt_version=version)
    meshio.vtk.write(f"binary-{version}.vtk", mesh, fmt_version=version)
meshio.abaqus.write("bend.inp", meshio.Mesh(given.points, given.cells, cell_sets={"7": [[0, 1]], "8": [list(range(2, 12))]}))
