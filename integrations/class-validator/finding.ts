import type { Class } from '../../lib/index.js';
import type { SourceFault, SourceFinding } from '../../lib/spi.js';

export type Place = SourceFinding['place'];

export class Finding implements SourceFinding {
  readonly faults: SourceFault[] = [];
  within: Finding[] = [];
  checkAs: Class | undefined;

  constructor(
    readonly place: Place,
    public value: unknown,
  ) {}

  /** A place has one fault of each name, which is the last. */
  add(fault: SourceFault): this {
    const index = this.faults.findIndex(({ constraint }) => constraint === fault.constraint);
    this.faults[index < 0 ? this.faults.length : index] = fault;
    return this;
  }
}
