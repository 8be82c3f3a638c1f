// The product with a sparse block in float64, whose columns come in groups that share their rows.

/** Adds to `y` the product of one group's pairs, which have the rows from `rows` up to `end`, with the entries at `x`. */
export function addGroupProduct(
  rows: usize,
  end: usize,
  values: usize,
  bytes: usize,
  x: usize,
  y: usize,
): void {
  const signs = f64x2(-1, 1);
  for (let row = rows, entry = values; row < end; row += 4) {
    let byReal = f64x2.splat(0);
    let byImaginary = f64x2.splat(0);
    for (let at = x; at < x + bytes; at += 16, entry += 16) {
      const value = v128.load(entry);
      byReal = f64x2.add(byReal, f64x2.mul(value, v128.load64_splat(at)));
      byImaginary = f64x2.add(byImaginary, f64x2.mul(value, v128.load64_splat(at, 8)));
    }
    const turned = f64x2.mul(signs, v128.shuffle<f64>(byImaginary, byImaginary, 1, 0));
    const sum = y + 16 * load<u32>(row);
    v128.store(sum, f64x2.add(v128.load(sum), f64x2.add(byReal, turned)));
  }
}

/** Each of `shares` tasks takes a run of the groups, and writes its part of the product to its own `height` sums. */
// biome-ignore format: a task's own arguments come second
export function multiplySparse(
  task: u32, _thread: u32,
  starts: usize, rows: usize, values: usize, groups: u32, width: u32, x: usize, sums: usize, height: u32, shares: u32,
): void {
  const y = sums + 16 * height * task;
  memory.fill(y, 0, 16 * height);
  for (let group = (task * groups) / shares; group < ((task + 1) * groups) / shares; group++) {
    const first = load<u32>(starts + 4 * group);
    const end = rows + 4 * load<u32>(starts + 4 * group, 4);
    addGroupProduct(rows + 4 * first, end, values + 16 * width * first, 16 * width, x + 16 * width * group, y);
  }
}

/** Adds the parts up in the first one, always in the same order, so that no thread's pace shows in the sum. */
export function addShares(task: u32, _thread: u32, sums: usize, height: u32, shares: u32): void {
  for (let row = (task * height) / shares; row < ((task + 1) * height) / shares; row++) {
    let sum = v128.load(sums + 16 * row);
    for (let share: u32 = 1; share < shares; share++)
      sum = f64x2.add(sum, v128.load(sums + 16 * (share * height + row)));
    v128.store(sums + 16 * row, sum);
  }
}
