export async function timeMilliseconds(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** `fraction` is 0.5 for the median. */
export function percentile(samples, fraction) {
  return samples.toSorted((a, b) => a - b)[Math.round((samples.length - 1) * fraction)];
}

export function formatMedian(samples) {
  const [median, least, most] = [0.5, 0, 1].map((fraction) => percentile(samples, fraction).toFixed(0));
  return `${median} ms (${least} to ${most})`;
}
