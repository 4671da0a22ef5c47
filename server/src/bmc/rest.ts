// OpenBMC's D-Bus REST interface: from a method and a URL's path to the BMC's objects.
import { finish } from '../simulator/steps';
import {
  BmcError,
  FOLDER,
  type ObjectSource,
  type ObjectTree,
  type PropertyValue,
} from './objects/tree';

export interface RestRequest {
  readonly method: string;
  readonly path: string;
  /** Gives the `data` of the request's body. It is called only if the request needs one. */
  body(): unknown;
}

export interface RestReply {
  readonly status: 200 | 400 | 403 | 404 | 405 | 500;
  readonly data: unknown;
  /** With the status 405: the methods that the path takes. */
  readonly allowed?: string;
}

const STATUS_OF = { 'bad value': 400, 'read-only': 403, 'not found': 404, failed: 500 } as const;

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

export function answerRequest(source: ObjectSource, request: RestRequest): RestReply {
  try {
    return dispatch(source, request);
  } catch (error) {
    if (!(error instanceof BmcError)) throw error;
    return { status: STATUS_OF[error.kind], data: { description: error.message } };
  }
}

function dispatch(source: ObjectSource, request: RestRequest): RestReply {
  // OpenBMC's own documents have a doubled slash in some of their commands.
  const url = request.path.replace(/\/+/g, '/');
  const [pattern, handlers] = ENDINGS.find(([ending]) => ending.test(url))!;
  const { index, 1: name = '' } = pattern.exec(url)!;
  const path = url.slice(0, index);
  const tree = finish(source.objectsFor(path));
  tree.object(path);
  if (Object.hasOwn(handlers, request.method)) {
    return { status: 200, data: handlers[request.method]!(tree, path, name, request.body) ?? null };
  }
  const allowed = Object.keys(handlers).join(', ');
  return { status: 405, data: { description: `This path takes only ${allowed}.` }, allowed };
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
    ([name, value]) => !isSame(tree.property(path, name), value),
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
  if (!isSame([], body())) {
    throw new BmcError('bad value', 'No action takes arguments. Send {"data": []}.');
  }
  tree.call(path, name);
}

function isSame(known: PropertyValue, sent: unknown): boolean {
  if (typeof known !== 'object' || !Array.isArray(sent)) return known === sent;
  return known.length === sent.length && known.every((item, index) => isSame(item, sent[index]));
}
