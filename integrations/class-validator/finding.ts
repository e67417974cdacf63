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

  /** A place has one fault of each name, with the last message. */
  add(fault: SourceFault): this {
    const index = this.faults.findIndex(({ constraint }) => constraint === fault.constraint);
    const earlier = this.faults[index];
    if (earlier === undefined) this.faults.push(fault);
    else {
      const context = earlier.context
        ? Object.assign({}, earlier.context, fault.context)
        : fault.context;
      this.faults[index] = { ...fault, context };
    }
    return this;
  }
}
