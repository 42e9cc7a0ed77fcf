// Where seats go, in percent of the stage. Place 0 is at the bottom, and the rest follow clockwise.

const WIDTH_TO_HEIGHT = 1.7;
const SAMPLES = 360;
/** The heights of the seats down one side of an upright table, by how many there are. */
const SIDE = [[], [42], [63, 36], [72, 52, 32], [78, 60, 42, 24]];

/** Evenly spaced round a table that lies on its side. @param {number} count */
export function widePlaces(count) {
  const squared = (/** @type {number} */ t) => Math.sign(t) * Math.abs(t) ** 0.72;
  const rim = Array.from({ length: SAMPLES + 1 }, (_, i) => {
    const angle = (2 * Math.PI * i) / SAMPLES;
    return { x: 50 - 41 * squared(Math.sin(angle)), y: 53 + 37 * squared(Math.cos(angle)) };
  });
  let length = 0;
  const along = rim.map(({ x, y }, i) => {
    const before = rim[i - 1] ?? rim[0];
    return (length += Math.hypot((x - before.x) * WIDTH_TO_HEIGHT, y - before.y));
  });
  return Array.from(
    { length: count },
    (_, i) => rim[along.findIndex((at) => at >= (length * i) / count - 1e-6)],
  );
}

/** Down both edges of a phone, which leaves the middle to the board. @param {number} count */
export function tallPlaces(count) {
  const top = count % 2 === 0 ? [50] : count === 3 ? [24, 76] : [31, 69];
  const side = SIDE[(count - 1 - top.length) / 2];
  return [
    { x: 50, y: 90.5 },
    ...side.map((y) => ({ x: 12.5, y })),
    ...top.map((x) => ({ x, y: 13 })),
    ...side.toReversed().map((y) => ({ x: 87.5, y })),
  ];
}
