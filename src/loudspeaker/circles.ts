// The horizontal and the vertical circle on which a loudspeaker is measured.
import { InputError } from "../base/errors.js";
import type { Speaker, SpeakerSummary } from "../case/loudspeaker.js";
import { cross, inner, length, minus, plus, times, unit, type Vector3 } from "../linalg/vector3.js";

/** `axis` is that of the first driver, if there is one. */
export function placeSpeaker(
  speaker: Omit<Speaker, "origin"> & { origin?: Readonly<Vector3> },
  axis: Vector3 = [0, 0, 1],
): SpeakerSummary {
  const { origin = [0, 0, 0], distance = 2, step = 5, ports = [] } = speaker;
  if (speaker.front && length(speaker.front) === 0)
    throw new InputError("speaker.front: a direction cannot be [0, 0, 0].");
  const front = unit(speaker.front ?? axis);
  const leaning = speaker.up ?? (Math.abs(front[1]) > Math.SQRT1_2 ? [0, 0, 1] : [0, 1, 0]);
  const up = minus(leaning, times(front, inner(leaning, front)));
  if (!(length(up) > 1e-6 * length(leaning)))
    throw new InputError("speaker.up: it must point across the front, and not along it.");
  const count = 360 / step;
  return {
    origin: [...origin],
    front,
    up: unit(up),
    distance,
    angles: Array.from({ length: count }, (_, index) => (index + 1 - count / 2) * step),
    ports: ports.map(({ name, at }, index) => ({ name: name ?? `port ${index}`, at: [...at] })),
  };
}

/** Returns the points of the horizontal circle, and then those of the vertical one. */
export function circlePoints({ origin, front, up, distance, angles }: SpeakerSummary): Vector3[] {
  return [cross(up, front), up].flatMap((side) =>
    angles.map((angle) => {
      const direction = plus(times(front, sine(90 - angle)), times(side, sine(angle)));
      return plus(origin, times(direction, distance));
    }),
  );
}

/** It is exact at right angles, so that the points at ±90° lie in a baffle and not behind it. */
function sine(degrees: number): number {
  return degrees % 180 === 0 ? 0 : Math.sin((degrees * Math.PI) / 180);
}
