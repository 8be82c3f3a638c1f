import { type Command, InvalidArgumentError } from "commander";
import { highestOf } from "../as-typed.js";
import { positiveInteger, positiveNumber } from "../flags.js";
import { smoothOption } from "../smooth-flag.js";
import { repeated } from "./solve.js";

const EXAMPLES = `
Examples:
  helmbem mesh sphere --radius 0.09 --level 4 --out head.ply
  helmbem mesh spheroid --semi-length 0.07 --radius 0.01 --edge 0.002 --out fish.msh
  helmbem mesh box --size 1,0.2,0.2 --divisions 40,8,8 --out duct.obj
  helmbem mesh cylinder --radius 0.1 --length 1 --out pipe.stl
  helmbem mesh disc --radius 0.05 --rings 15 --out piston.off
  helmbem mesh cabinet.stl --units mm --frequency 2000 --out cabinet.msh
  helmbem mesh scan.obj --units mm --frequency 16k --ear "Left ear" --out left.msh`;

/** "2" or "1,2,3", as three numbers. */
function triple(parse: (text: string) => number): (text: string) => number[] {
  return (text) => {
    const parts = text.split(/[,x×]/).map(parse);
    if (parts.length !== 1 && parts.length !== 3)
      throw new InvalidArgumentError("Give one number, or three as in 4,2,2.");
    return [0, 1, 2].map((axis) => parts[axis % parts.length]);
  };
}

export function registerMesh(program: Command): void {
  program
    .command("mesh")
    .description("generate a shape, or convert, repair, refine or coarsen a mesh file")
    .argument("<source>", "sphere, spheroid, box, cylinder, disc, or a mesh file")
    .requiredOption("--out <file>", "a .stl, .obj, .ply, .off, .msh, .bdf or .nas file, written in metres")
    .option("--binary", "write .stl or .ply in binary")
    .option(
      "--units <unit>",
      "the unit of the source: m, cm, mm, um, km, in or ft; by default the one it states, or m",
    )
    .addOption(smoothOption())
    .option("--curved", "put new vertices on the curved surface, and write ten-node triangles to .msh")
    .option("--drop <group...>", "leave out these groups, by name or number")
    .option("--keep <material...>", "write these materials of the source as groups")
    .option("--max-edge <metres>", "split panels until no edge is longer", positiveNumber)
    .option("--frequency <hertz>", 'split panels as "maxEdge": "auto" would for this frequency', highestOf)
    .option("--speed <m/s>", "the speed of sound for --frequency; by default 343", positiveNumber)
    .option("--json", "print the new mesh's figures as one JSON value, as inspect does")
    .optionsGroup("Coarsening:")
    .option("--coarsen", "remesh a scan with panels as large as --frequency or --max-edge allows")
    .option(
      "--ear <place>",
      "coarsen, graded from this group or x,y,z in metres; may be repeated",
      repeated(String),
    )
    .option(
      "--ear-edge <metres>",
      "the longest edge at an ear; by default a third of the longest",
      positiveNumber,
    )
    .option(
      "--distance <metres>",
      "how far from the scan it may lie; by default 4% of the longest edge",
      positiveNumber,
    )
    .option("--fill-holes", "close the holes of the scan first")
    .optionsGroup("Shapes:")
    .option("--radius <length>", "of a sphere, spheroid, cylinder or disc; by default 1", positiveNumber)
    .option("--level <n>", "a sphere has 20·4^n panels; by default 3", (text) =>
      text === "0" ? 0 : positiveInteger(text),
    )
    .option("--semi-length <length>", "of a spheroid, along x; by default twice the radius", positiveNumber)
    .option("--length <length>", "of a cylinder, along z; by default twice the radius", positiveNumber)
    .option("--edge <length>", "of the panels of a spheroid, cylinder or box", positiveNumber)
    .option("--size <x,y,z>", "of a box; by default 1", triple(positiveNumber))
    .option("--divisions <x,y,z>", "of a box, instead of --edge", triple(positiveInteger))
    .option("--rings <n>", "a disc has 6n² panels; by default 15", positiveInteger)
    .addHelpText("after", EXAMPLES)
    .action(async (source, flags) => (await import("../mesh.js")).runMesh(source, flags));
}
