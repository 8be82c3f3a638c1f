#!/bin/sh
# Writes the files of this folder again, with Gmsh 4.8.
cd "$(dirname "$0")" || exit
save() { name=$1; shift; gmsh -3 -v 2 block.geo "$@" -o "$name"; }
for version in 22 41; do
  save "text-$version.msh" -format "msh$version"
  save "binary-$version.msh" -format "msh$version" -bin
  save "parametric-order2-$version.msh" -format "msh$version" -save_parametric -order 2
  save "partitioned-$version.msh" -format "msh$version" -part 2 -bin
  save "all-$version.msh" -format "msh$version" -setnumber surfaces 1 -save_all
done
save no-groups.msh -setnumber surfaces -1
save part-skin.msh -setnumber surfaces 1
for cells in 4 5 6 8; do
  save "skin-$cells.msh" -setnumber surfaces 0 -setnumber cells $cells -order 2 -bin
  save "skin-$cells.bdf" -setnumber surfaces 0 -setnumber cells $cells
done
for field in 0 1 2; do
  save "field-$field.bdf" -order 2 -string "Mesh.BdfFieldFormat = $field;"
done
bend() { name=$1; shift; gmsh -3 -v 2 bend.geo "$@" -o "bend-$name"; }
hollow="Mesh.SecondOrderIncomplete = 1;"
for cells in 4 6 8; do
  bend "skin-$cells.msh" -setnumber surfaces 0 -setnumber cells $cells -order 3 -format msh22 -bin
  for extension in bdf unv inp vtk; do
    bend "skin-$cells.$extension" -setnumber surfaces 0 -setnumber cells $cells -order 2 -string "$hollow"
  done
done
for cells in 4 8; do
  bend "shell-$cells.msh" -setnumber cells $cells -order 5 -format msh22 -bin
  for extension in bdf unv inp vtk; do
    bend "shell-$cells.$extension" -setnumber cells $cells -order 2 -string "$hollow"
  done
done
bend hollow.msh -setnumber cells 6 -order 3 -format msh22 -bin -string "$hollow"
bend binary.vtk -order 2 -bin
