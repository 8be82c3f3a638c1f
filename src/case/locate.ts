export type KeyPath = (string | number)[];

/** It returns where a key stands in its file, as the beginning of a message. */
export type Locate = (path: KeyPath) => string;
