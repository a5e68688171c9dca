const FIRST_STEP: f64 = 0.1;
const TOLERANCE: f64 = 1e-7;
const MAX_STEPS: i32 = 100;

/**
 * Where a function peaks between `least` and `most`, given only its `slope(context, x)`. Walks uphill from `start` in
 * growing steps until the slope changes sign, then closes in by false position (Anderson and Björck 1973).
 */
export function maximize<Context>(
  slope: (context: Context, x: f64) => f64,
  context: Context,
  start: f64,
  least: f64,
  most: f64,
): f64 {
  let latest = start;
  let latestSlope = slope(context, start);
  let other = latest;
  let otherSlope = latestSlope;
  for (let step = copysign(FIRST_STEP, latestSlope); latestSlope * otherSlope > 0.0; step *= 3.0) {
    other = latest;
    otherSlope = latestSlope;
    latest = min(max(other + step, least), most);
    if (latest === other) return latest;
    latestSlope = slope(context, latest);
  }

  for (let steps = 0; steps < MAX_STEPS && latestSlope !== 0.0; steps++) {
    const next = latest - (latestSlope * (latest - other)) / (latestSlope - otherSlope);
    if (abs(next - latest) < TOLERANCE) return next;
    const nextSlope = slope(context, next);
    if (nextSlope * latestSlope < 0.0) {
      other = latest;
      otherSlope = latestSlope;
    } else {
      const progress = 1.0 - nextSlope / latestSlope;
      otherSlope *= progress > 0.0 ? progress : 0.5;
    }
    latest = next;
    latestSlope = nextSlope;
  }
  return latest;
}
