/**
 * Returns `make` with a memory of its results, each of which lasts as long as its key. The keys must never change. It is
 * for what follows from a geometry alone, which a sweep asks for at every frequency.
 */
export function remembered<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as Value;
  };
}
