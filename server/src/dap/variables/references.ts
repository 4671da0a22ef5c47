// The numbers by which a client asks for an item's children. They last until the run moves.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { RequestError } from '../requestError';
import type { Children, Item } from './item';

interface Parent {
  readonly children: Children;
  /** The frame in which a new value for a child is evaluated. */
  readonly frameId: number | undefined;
  /** Its children are numbered, not named. */
  readonly isList: boolean;
}

export class References {
  private readonly parents = new Map<number, Parent>();
  /** Numbers are never reused, so that a stale one cannot name something else. */
  private last = 0;

  add(children: Children, frameId: number | undefined, isList = false): number {
    this.parents.set(++this.last, { children, frameId, isList });
    return this.last;
  }

  get(reference: number): Parent {
    const parent = this.parents.get(reference);
    if (parent) return parent;
    throw new RequestError('These values are from an earlier stop.');
  }

  child(reference: number, name: string): Item {
    const index = /^\[(\d+)\]$/.exec(name)?.[1];
    const items = this.get(reference).children(Number(index ?? 0), index ? 1 : undefined);
    const item = items.find((candidate) => candidate.name === name);
    if (item) return item;
    throw new RequestError(`Nothing here is named \`${name}\`.`);
  }

  clear(): void {
    this.parents.clear();
  }

  describe(item: Item, frameId: number | undefined): DebugProtocol.Variable {
    const { name, value, type, evaluateName, memoryReference, children, length, setter } = item;
    return {
      name,
      value,
      type,
      evaluateName,
      memoryReference,
      variablesReference: children ? this.add(children, frameId, length !== undefined) : 0,
      indexedVariables: length,
      presentationHint: setter ? undefined : { attributes: ['readOnly'] },
    };
  }
}
