/** Joins of path variables. Each returns `first` itself when nothing of it is lost, which is how a loop settles. */

/** Keeps the fields on which both agree. Every field that may differ must allow undefined. */
export function mergeFields<T extends object>(first: T, second: T): T {
  let merged = first;
  for (const key of Object.keys(first) as (keyof T)[]) {
    if (first[key] !== undefined && first[key] !== second[key]) merged = { ...merged, [key]: undefined };
  }
  return merged;
}

/** Keeps the keys that both have, unless their values merge to nothing. */
export function mergeMaps<Key, Value>(
  mergeValues: (first: Value, second: Value) => Value | undefined,
): (first: ReadonlyMap<Key, Value>, second: ReadonlyMap<Key, Value>) => ReadonlyMap<Key, Value> {
  return (first, second) => {
    let merged = first;
    for (const [key, value] of first) {
      const other = second.get(key);
      if (other === value) continue;
      const joined = other === undefined ? undefined : mergeValues(value, other);
      if (joined !== value) merged = withEntry(merged, key, joined);
    }
    return merged;
  };
}

/** A copy in which a key has another value, or none. */
export function withEntry<Key, Value>(
  map: ReadonlyMap<Key, Value>,
  key: Key,
  value: Value | undefined,
): ReadonlyMap<Key, Value> {
  if (map.get(key) === value) return map;
  const copy = new Map(map);
  if (value === undefined) copy.delete(key);
  else copy.set(key, value);
  return copy;
}
