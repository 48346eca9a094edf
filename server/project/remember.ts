export function remember<Key, T>(cache: Map<Key, T>, key: Key, compute: () => T): T {
  const value = cache.get(key) ?? compute();
  cache.set(key, value);
  return value;
}
