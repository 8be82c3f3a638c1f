/** Bad input, or a job that cannot fit. The message names the cause, the place and the cure. Exit code 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** A computation that was asked for properly and failed, such as a lost device. Exit code 1. */
export class ComputationError extends Error {
  override name = "ComputationError";
}
