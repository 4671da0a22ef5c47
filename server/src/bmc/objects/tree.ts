// The BMC's objects, by their D-Bus paths, and what programs and HTTP clients can do with them.
import { listed } from '../../hardware/notation';
import type { Steps } from '../../simulator/steps';

export const OBJECT_ROOT = '/xyz/openbmc_project';
/** Interfaces, errors and the values of enumerations begin with this. */
export const NAMESPACE = 'xyz.openbmc_project';

export type PropertyValue = string | number | boolean | readonly PropertyValue[];
export type Properties = Readonly<Record<string, PropertyValue>>;

/** It checks a value at once, throwing a `BmcError`, and gives the work that sets it. */
export type PropertySetter = (value: unknown, name: string) => () => Steps | undefined;

export interface BmcObject {
  readonly properties: Properties;
  readonly setters?: Readonly<Record<string, PropertySetter>>;
  readonly actions?: Readonly<Record<string, () => void>>;
}

/** By path. A relative path starts at `OBJECT_ROOT`. */
export type BmcObjects = Readonly<Record<string, BmcObject>>;

/** It keeps a path in the tree while there is nothing below it. */
export const FOLDER: BmcObject = { properties: {} };

export class BmcError extends Error {
  constructor(
    readonly kind: 'not found' | 'read-only' | 'bad value' | 'failed',
    message: string,
  ) {
    super(message);
  }
}

/** Adds the root to a relative path, and drops doubled and final slashes. The top is ''. */
export function fullPath(path: string): string {
  const absolute = /^\/?(xyz|org)(\/|$)/.test(path) || /^\/+$/.test(path);
  const parts = (absolute ? path : `${OBJECT_ROOT}/${path}`).split('/');
  return parts.reduce((whole, part) => (part === '' ? whole : `${whole}/${part}`), '');
}

/** The objects as they are at one moment. Each path that it takes is a `fullPath`. */
export class ObjectTree {
  private readonly objects: ReadonlyMap<string, BmcObject>;

  constructor(objects: BmcObjects) {
    this.objects = new Map(Object.entries(objects).map(([path, one]) => [fullPath(path), one]));
  }

  object(path: string): BmcObject {
    const found = this.objects.get(path);
    if (found || this.childrenOf(path).length > 0) return found ?? FOLDER;
    const parent = this.nearestAbove(path);
    const names = this.childrenOf(parent).map((child) => child.slice(parent.length + 1));
    const there = names.length > 0 ? `has ${some(names)}` : 'has nothing below it now';
    throw new BmcError('not found', `The BMC has no object ${path}. ${parent || '/'} ${there}.`);
  }

  children(path: string): string[] {
    this.object(path);
    return this.childrenOf(path);
  }

  /** All the objects below a path that have properties. */
  enumerate(path: string): Record<string, Properties> {
    this.object(path);
    const below = [...this.objects]
      .filter(([other]) => other.startsWith(`${path}/`))
      .map(([other, { properties }]) => [other, properties] as const);
    return Object.fromEntries(below.filter(([, properties]) => Object.keys(properties).length > 0));
  }

  property(path: string, name: string): PropertyValue {
    return member(this.object(path).properties, name, path, 'property');
  }

  /** Checks every value before it sets the first. */
  *set(path: string, values: Readonly<Record<string, unknown>>): Steps {
    const { setters = {} } = this.object(path);
    const work = Object.entries(values).map(([name, value]) => {
      this.property(path, name);
      if (Object.hasOwn(setters, name)) return setters[name]!(value, name);
      const others = Object.keys(setters);
      const advice = others.length > 0 ? ` Only ${listed(others, 'and')} can be set.` : '';
      throw new BmcError('read-only', `${name} of ${path} is read-only.${advice}`);
    });
    for (const apply of work) yield* apply() ?? [];
  }

  call(path: string, action: string): void {
    member(this.object(path).actions ?? {}, action, path, 'action')();
  }

  /** It goes down from the top, since the tree is shallow and a client's path may be very long. */
  private nearestAbove(path: string, start = ''): string {
    const next = this.childrenOf(start).find((child) => path.startsWith(`${child}/`));
    return next === undefined ? start : this.nearestAbove(path, next);
  }

  private childrenOf(path: string): string[] {
    const depth = path.split('/').length + 1;
    const below = [...this.objects.keys()].filter((other) => other.startsWith(`${path}/`));
    return [...new Set(below.map((other) => other.split('/', depth).join('/')))];
  }
}

export interface ObjectSource {
  /** The objects as they are now. Those at, above and below the path are brought up to date. */
  objectsFor(path: string): Steps<ObjectTree>;
}

function member<T>(all: Readonly<Record<string, T>>, name: string, path: string, kind: string): T {
  if (Object.hasOwn(all, name)) return all[name]!;
  const others = some(Object.keys(all)) || 'none';
  throw new BmcError('not found', `${path} has no ${kind} ${name}. It has ${others}.`);
}

function some(names: readonly string[]): string {
  const most = 12;
  const shown =
    names.length > most ? [...names.slice(0, most), `${names.length - most} more`] : names;
  return listed(shown, 'and');
}

function refuse(name: string, wanted: string, value: unknown): never {
  // A list or an object may be nested too deeply to be written out.
  const kind = Array.isArray(value) ? 'a list' : 'an object';
  const text = typeof value === 'object' && value !== null ? kind : JSON.stringify(value);
  const shown = text.length > 80 ? `${text.slice(0, 80)}…` : text;
  throw new BmcError('bad value', `${name} must be ${wanted}, not ${shown}.`);
}

type Apply<T> = (value: T) => Steps | undefined;

/** OpenBMC's own tools send 0 and 1 for a boolean. */
export function booleanSetter(apply: Apply<boolean>): PropertySetter {
  return (value, name) =>
    typeof value === 'boolean' || value === 0 || value === 1
      ? () => apply(Boolean(value))
      : refuse(name, 'true or false, or 1 or 0', value);
}

export function integerSetter(largest: number, apply: Apply<number>): PropertySetter {
  return (value, name) =>
    typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= largest
      ? () => apply(value)
      : refuse(name, `a whole number from 0 to ${largest}`, value);
}

/** A D-Bus enumeration. Its values are written in full, as `xyz.openbmc_project.TYPE.Word`. */
export class Enumeration<Word extends string> {
  constructor(
    private readonly type: string,
    private readonly words: readonly Word[],
  ) {}

  text(word: Word): string {
    return `${NAMESPACE}.${this.type}.${word}`;
  }

  setter(apply: Apply<Word>): PropertySetter {
    return (value, name) => {
      const word = this.words.find((candidate) => this.text(candidate) === value);
      if (word) return () => apply(word);
      return refuse(name, `"${NAMESPACE}.${this.type}." followed by ${listed(this.words)}`, value);
    };
  }
}
