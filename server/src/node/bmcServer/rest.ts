// OpenBMC's D-Bus REST interface: from a method and a URL's path to the BMC's objects.
import { isDeepStrictEqual } from 'node:util';
import { finish } from '../../simulator/steps';
import {
  BmcError,
  FOLDER,
  fullPath,
  type ObjectSource,
  type ObjectTree,
} from '../../bmc/objects/tree';

export class MethodNotAllowed extends Error {
  constructor(readonly allowed: readonly string[]) {
    super(`This path takes only ${allowed.join(', ')}.`);
  }
}

type Handler = (tree: ObjectTree, path: string, name: string, body: () => unknown) => unknown;

/** Each pattern matches what follows the object's path, and may capture a name. */
const ENDINGS: readonly (readonly [RegExp, Readonly<Record<string, Handler>>])[] = [
  [
    /\/attr\/([^/]+)$/,
    {
      GET: (tree, path, name) => tree.property(path, name),
      PUT: (tree, path, name, body) => finish(tree.set(path, { [name]: body() })),
    },
  ],
  [/\/action\/([^/]+)$/, { POST: callAction }],
  [/\/list\/?$/, { GET: (tree, path) => Object.keys(tree.enumerate(path)) }],
  [/\/enumerate\/?$/, { GET: (tree, path) => tree.enumerate(path) }],
  [/\/$/, { GET: (tree, path) => tree.children(path) }],
  [/$/, { GET: getObject, PUT: putObject, DELETE: deleteObject }],
];

/** Gives the reply's `data`. `body` gives the request's. It throws a `BmcError` for a bad request. */
export function answerRequest(
  source: ObjectSource,
  method: string,
  urlPath: string,
  body: () => unknown,
): unknown {
  // OpenBMC's own documents have a doubled slash in some of their commands.
  const url = urlPath.replace(/\/+/g, '/');
  const [pattern, handlers] = ENDINGS.find(([ending]) => ending.test(url))!;
  const { index, 1: name = '' } = pattern.exec(url)!;
  const path = url.slice(0, index);
  const tree = finish(source.objectsFor(fullPath(`${path}/`)));
  tree.object(path);
  if (!Object.hasOwn(handlers, method)) throw new MethodNotAllowed(Object.keys(handlers));
  return handlers[method]!(tree, path, name, body) ?? null;
}

/** A path that only holds other objects gives those, as `logging/entry` does in the documents. */
function getObject(tree: ObjectTree, path: string): unknown {
  const object = tree.object(path);
  return object === FOLDER ? tree.children(path) : object.properties;
}

/** The body is what a GET gave, edited. Only the properties that differ are set. */
function putObject(tree: ObjectTree, path: string, _name: string, body: () => unknown): void {
  const values = body();
  if (typeof values !== 'object' || values === null || Array.isArray(values)) {
    throw new BmcError('bad value', 'To set an object, `data` must hold its properties by name.');
  }
  const changed = Object.entries(values).filter(
    ([name, value]) => !isDeepStrictEqual(tree.property(path, name), value),
  );
  finish(tree.set(path, Object.fromEntries(changed)));
}

function deleteObject(tree: ObjectTree, path: string): void {
  if (!tree.object(path).actions?.Delete) {
    throw new BmcError('read-only', `${path} cannot be deleted.`);
  }
  tree.call(path, 'Delete');
}

function callAction(tree: ObjectTree, path: string, name: string, body: () => unknown): void {
  if (!isDeepStrictEqual(body(), [])) {
    throw new BmcError('bad value', 'No action takes arguments. Send {"data": []}.');
  }
  tree.call(path, name);
}
