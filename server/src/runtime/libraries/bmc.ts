// `<bmc>`: the BMC's objects, as its REST interface has them.
import type { BmcState } from '../../bmc/objects/state';
import { fullPath, type ObjectTree, type PropertyValue } from '../../bmc/objects/tree';
import { DiagnosticError } from '../../language/diagnostic';
import type { Value } from '../../language/semantics/values';
import type { Steps } from '../../simulator/steps';
import type { Host } from '../host';
import { onBmc } from './bmcPort';
import type { NativeLibrary } from './native';
import { textArgument, textValue } from './text';

const TRANSITION = textArgument('The transition');
const PATH = textArgument("An object's path");
const PROPERTY = textArgument("A property's name");
const TEXT = textArgument("A property's value");
const ACTION = textArgument("An action's name");

const TRANSITIONS: readonly BmcState['hostRequest'][] = ['On', 'Off', 'Reboot'];

export const BMC_LIBRARY: NativeLibrary = {
  name: 'bmc',
  documentation:
    "<bmc>: power the host on and off, and reach the BMC's objects.\n" +
    'A path may leave out /xyz/openbmc_project/.',
  routines: [
    {
      name: 'bmc_power',
      parameters: ['transition'],
      givesValue: false,
      documentation:
        'Takes "on", "off" or "reboot", and returns when the host is running, off or quiesced.\n' +
        'While the host is off, only `.via fsi2spi` reaches the controllers.',
      run(host, [value]) {
        const word = TRANSITION.check(value!);
        const transition = TRANSITIONS.find((one) => one.toLowerCase() === word.toLowerCase());
        if (transition) return onBmc(host, (bmc) => bmc.requestHost(transition));
        throw new DiagnosticError(
          'out-of-range',
          `The transition must be "on", "off" or "reboot", not "${word}".`,
        );
      },
    },
    {
      name: 'bmc_get',
      parameters: ['path', 'name'],
      givesValue: true,
      documentation:
        'Gives a property: `bmc_get("state/host0", "CurrentHostState")`. A number or a boolean is an\n' +
        'integer, and a list is its JSON text.',
      run: (host, [path, name]) =>
        atPath(host, path!, (tree, at) =>
          valueOfProperty(tree.property(at, PROPERTY.check(name!))),
        ),
    },
    {
      name: 'bmc_set',
      parameters: ['path', 'name', 'value'],
      givesValue: false,
      documentation: 'Sets a property to text or to an integer. A boolean takes 0 or 1.',
      run(host, [path, name, value]) {
        const at = fullPath(PATH.check(path!));
        const property = typeof value === 'bigint' ? Number(value) : TEXT.check(value!);
        return onBmc(host, function* (bmc) {
          const tree = yield* bmc.objectsFor(at);
          yield* tree.set(at, { [PROPERTY.check(name!)]: property });
        });
      },
    },
    {
      name: 'bmc_call',
      parameters: ['path', 'action'],
      givesValue: false,
      documentation: 'Calls an action of an object: `bmc_call("logging", "DeleteAll")`.',
      run: (host, [path, action]) =>
        atPath(host, path!, (tree, at) => tree.call(at, ACTION.check(action!))),
    },
    {
      name: 'bmc_count',
      parameters: ['path'],
      givesValue: true,
      documentation:
        'Gives the number of objects directly below a path: `bmc_count("logging/entry")`.',
      run: (host, [path]) => atPath(host, path!, (tree, at) => BigInt(tree.children(at).length)),
    },
  ],
};

function atPath<Result>(
  host: Host,
  path: Value,
  use: (tree: ObjectTree, path: string) => Result,
): Steps<Result> {
  const at = fullPath(PATH.check(path));
  return onBmc(host, function* (bmc) {
    return use(yield* bmc.objectsFor(at), at);
  });
}

/** The language's integers are unsigned, so a negative number wraps, as `0 - 3` does. */
function valueOfProperty(property: PropertyValue): Value {
  if (typeof property === 'string') return textValue(property);
  if (typeof property === 'object') return textValue(JSON.stringify(property));
  return BigInt.asUintN(64, BigInt(property));
}
