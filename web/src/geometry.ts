export type Point = readonly [x: number, y: number];
/** Clockwise from the text's own top left. */
export type Quad = readonly [Point, Point, Point, Point];
export type Box = readonly [x: number, y: number, width: number, height: number];

export interface Placed {
  readonly quad: Quad;
  /** The upright rectangle around the quad, in whole pixels. It never starts below 0. */
  readonly box: Box;
}

/** The place of one item of an array of shape (count, 4, 2). */
export function placeAt(quads: Float64Array, index: number): Placed {
  const corner = (at: number): Point => [quads[8 * index + at], quads[8 * index + at + 1]];
  const quad: Quad = [corner(0), corner(2), corner(4), corner(6)];
  const [xs, ys] = [0, 1].map((axis) => quad.map((point) => Math.max(rounded(point[axis], 2), 0)));
  const [x, y] = [Math.floor(Math.min(...xs)), Math.floor(Math.min(...ys))];
  return { quad, box: [x, y, Math.ceil(Math.max(...xs)) - x, Math.ceil(Math.max(...ys)) - y] };
}

export function rounded(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals;
}
