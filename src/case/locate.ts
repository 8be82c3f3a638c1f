export type KeyPath = (string | number)[];

/** Where a key stands in its file, as the beginning of a message. */
export type Locate = (path: KeyPath) => string;
