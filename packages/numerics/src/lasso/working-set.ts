/**
 * The candidates among which a solver looks between its passes over all columns, with their entries of G against the
 * active set. The kinds trade differently: see `GrowingSet` and `RenewedSet`.
 */
export interface WorkingSet {
  /** The candidates' columns. A "row" is a position in this list. */
  readonly rows: readonly number[];
  /** Set if candidates stay for good. It flags them by column, so that a pass over all columns can skip them. */
  readonly held?: Uint8Array;
  /** A column below this share of its penalty is not worth a place. */
  readonly promising: number;
  /** Notes a promising column, and by how much it exceeds its penalty. */
  offer(column: number, excess: number): void;
  /** The best of the columns that were offered since the last call. */
  choose(activeCount: number): number[];
  /** Makes these columns candidates. */
  include(columns: number[], active: readonly number[]): void;
  /** Notes that a row became the last member of the active set, at `position`. */
  entered?(row: number, position: number): void;
  /** Notes that the member at `position`, of `count`, left. */
  dropped?(position: number, count: number): void;
  /** Writes a row's entries against the members. */
  read(row: number, members: readonly number[], out: Float64Array): void;
  /** Gb on the rows, for the values of the members. The next call overwrites it. */
  times(values: Float64Array, members: readonly number[]): Float64Array;
}
