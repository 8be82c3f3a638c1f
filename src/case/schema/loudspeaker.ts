// These are the schemas of "drivers" and "speaker".
import * as z from "zod/mini";
import { type Basics, described, keys, optional } from "./basics.js";

export function driverSchema({ number, positive, triple }: Basics) {
  const notNegative = number.check(z.gte(0));
  return keys({
    name: optional(z.string().check(z.minLength(1)), "A label for its results and files."),
    groups: described(
      z
        .array(z.string("a group's name or number, in quotes"), 'a list of groups, such as ["cone"]')
        .check(z.minLength(1)),
      "The groups that move: the front of the cone, and its back if that is meshed.",
    ),
    axis: optional(triple, "The way that it moves. Default: the way that its first group faces."),
    Re: optional(positive, "The coil's resistance, in ohms."),
    Le: optional(notNegative, "The coil's inductance, in henries. Default 0."),
    Bl: optional(positive, "The force factor, in T·m."),
    Mmd: optional(positive, "The moving mass without air, in kilograms."),
    Mms: optional(positive, "The moving mass with a data sheet's air load, in kilograms."),
    Cms: optional(positive, "The suspension's compliance, in m/N."),
    Rms: optional(notNegative, "The suspension's resistance, in N·s/m."),
    Fs: optional(positive, "The resonance in free air, in hertz."),
    Qms: optional(positive, "The mechanical Q at Fs."),
    Qes: optional(positive, "The electrical Q at Fs."),
    Qts: optional(positive, "The total Q at Fs."),
    Vas: optional(positive, "The equivalent volume, in m³."),
    Sd: optional(positive, "The effective area, in m². Default: that of the meshed cone."),
    rearVolume: optional(positive, "A sealed volume behind a cone whose back is not meshed, in m³."),
    sameBoxAs: optional(z.string(), "The name of a driver whose `rearVolume` it shares."),
    voltage: optional(number, "R.m.s.; a negative one reverses the polarity. Default 2.83."),
  });
}

export function speakerSchema({ positive, triple, name }: Basics) {
  return keys({
    origin: optional(z.union([triple, z.string()], "[x, y, z] or a group"), "The centre of the circles."),
    front: optional(triple, "The direction of 0°. Default: the axis of the first driver."),
    up: optional(triple, "Default +y, or +z if the front is along y."),
    distance: optional(positive, "The radius of the circles, in metres. Default 2."),
    step: optional(
      z.literal([1, 2, 2.5, 5, 10], "1, 2, 2.5, 5 or 10"),
      "Degrees between neighbours. Default 5.",
    ),
    ports: optional(z.array(keys({ name, at: triple })), "Points at which the air's speed is wanted."),
  });
}
