import type { Highs, Model, SparseMatrix } from 'highs';

let loading: Promise<Highs> | undefined;

/** Loaded on first use, since most policies never need it. */
export function loadSolver(): Promise<Highs> {
  return (loading ??= import('highs').then((module) => module.default()));
}

/** Gives the next run what is left until a deadline of performance.now(), and says whether any is. */
export function allowUntil(model: Model, deadline: number): boolean {
  const seconds = Math.min(1e9, (deadline - performance.now()) / 1000);
  if (seconds <= 0) return false;
  // HiGHS counts its limit over all runs of a model.
  model.zeroAllClocks();
  model.options.set('time_limit', seconds);
  return true;
}

/** Sparse columns, gathered one entry at a time. */
export class Columns {
  readonly starts = [0];
  readonly indices: number[] = [];
  readonly values: number[] = [];

  get count(): number {
    return this.starts.length - 1;
  }

  /** Gives the open column an entry in a row where it has none yet. */
  push(row: number, value: number): void {
    this.indices.push(row);
    this.values.push(value);
  }

  /** Adds to the open column's entry in a row. */
  add(row: number, value: number): void {
    const at = this.indices.indexOf(row, this.starts[this.count]);
    if (at >= 0) this.values[at] += value;
    else this.push(row, value);
  }

  close(): void {
    this.starts.push(this.indices.length);
  }

  matrix(numRows: number): SparseMatrix {
    const [starts, indices] = [this.starts, this.indices].map((list) => Int32Array.from(list));
    return {
      format: 'csc',
      numRows,
      numCols: this.count,
      starts,
      indices,
      values: Float64Array.from(this.values),
    };
  }
}
