import type { ByteRange } from '../../../server/src/hardware/imageLayout';

/** How a memory is cut into the grid's rows. A new row starts at `seam`, wherever that falls. */
export class RowLayout {
  private readonly rowsBeforeSeam: number;

  constructor(
    readonly columns: number,
    private readonly size: number,
    private readonly seam = Infinity,
  ) {
    this.rowsBeforeSeam = Math.ceil(seam / columns);
  }

  get count(): number {
    return this.rowOf(this.size - 1) + 1;
  }

  rowOf(address: number): number {
    if (address < this.seam) return Math.floor(address / this.columns);
    return this.rowsBeforeSeam + Math.floor((address - this.seam) / this.columns);
  }

  rangeOf(row: number): ByteRange {
    return { start: this.startOf(row), end: Math.min(this.startOf(row + 1), this.size) };
  }

  private startOf(row: number): number {
    if (row < this.rowsBeforeSeam) return row * this.columns;
    return this.seam + (row - this.rowsBeforeSeam) * this.columns;
  }
}
