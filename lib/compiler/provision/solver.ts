import type { Highs } from 'highs';

let loading: Promise<Highs> | undefined;

/** Loaded on first use, since most policies never need it. */
export function loadSolver(): Promise<Highs> {
  return (loading ??= import('highs').then((module) => module.default()));
}

/** Sparse columns, gathered one entry at a time. */
export class Columns {
  readonly starts = [0];
  readonly indices: number[] = [];
  readonly values: number[] = [];

  get count(): number {
    return this.starts.length - 1;
  }

  /** Adds to the open column's entry in a row. */
  add(row: number, value: number): void {
    const at = this.indices.indexOf(row, this.starts[this.count]);
    if (at >= 0) return void (this.values[at] += value);
    this.indices.push(row);
    this.values.push(value);
  }

  close(): void {
    this.starts.push(this.indices.length);
  }

  matrix(numRows: number): {
    format: 'csc';
    numRows: number;
    numCols: number;
    starts: number[];
    indices: number[];
    values: number[];
  } {
    const { starts, indices, values } = this;
    return { format: 'csc', numRows, numCols: this.count, starts, indices, values };
  }
}
