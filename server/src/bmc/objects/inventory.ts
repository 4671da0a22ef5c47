// The BMC's inventory: the processor, with the numbers from its vital product data (VPD).
import { VPD_ADDRESS, VPD_READ_BYTES } from '../../hardware/imageLayout';
import { hex } from '../../hardware/notation';
import { ERASED } from '../../hardware/seeprom';
import { decodeVpd, vpdKeyword } from '../../hardware/vpd';
import { VPD_ASSET_KEYWORDS } from '../../hardware/vpdFormat';
import type { Memory } from '../../simulator/memory';
import type { Steps } from '../../simulator/steps';
import type { BmcEvent } from './eventLog';
import { OBJECT_ROOT, type BmcObjects } from './tree';

const ITEMS = ['system', 'chassis', 'motherboard', 'dcm0', 'cpu0'];

export const PROCESSOR_PATH = `${OBJECT_ROOT}/inventory/${ITEMS.join('/')}`;

/** The engines whose SEEPROMs hold the primary VPD and its backup. */
export const VPD_ENGINES = [2, 3] as const;

type ProcessorAssets = Readonly<Record<keyof typeof VPD_ASSET_KEYWORDS, string>>;

export interface InventoryState {
  /** By engine: what the SEEPROMs held when the run began. It is decoded only on demand. */
  readonly chipsAtStart: readonly (Memory | undefined)[];
  /** Undefined stands for what `chipsAtStart` holds. */
  assets: ProcessorAssets | undefined;
  isFunctional: boolean;
}

const NO_ASSETS: ProcessorAssets = {
  PartNumber: '',
  SerialNumber: '',
  Model: '',
  SparePartNumber: '',
};
const IS_ERASED = `There is no VPD at ${hex(VPD_ADDRESS)}: the memory is erased.`;

/** Reads the primary VPD, and the backup if that is broken. It gives what to log about them. */
export function* takeInventory(
  inventory: InventoryState,
  read: (engine: number) => Steps<Uint8Array>,
): Steps<BmcEvent | undefined> {
  const problems: Record<string, string> = {};
  let assets: ProcessorAssets | undefined;
  for (const engine of VPD_ENGINES) {
    const found = assetsInVpd(yield* read(engine));
    if (typeof found === 'string') problems[`ENGINE_${engine}`] = found;
    else assets = found;
    if (assets) break;
  }
  const hadVpd = Object.values(inventory.assets ?? assetsAtStart(inventory)).some(Boolean);
  inventory.assets = assets ?? NO_ASSETS;
  // A simulated board starts erased. VPD that it never had is no fault, but VPD that it has lost is.
  const isBlank = !assets && Object.values(problems).every((problem) => problem === IS_ERASED);
  if (Object.keys(problems).length === 0 || (isBlank && !hadVpd)) return undefined;
  return {
    message: 'com.ibm.VPD.Error.InvalidVPD',
    severity: 'Error',
    details: problems,
    // The processor need not be replaced as long as the backup VPD is good.
    callout: assets ? undefined : PROCESSOR_PATH,
  };
}

/** For broken VPD, it gives a sentence that says what is wrong. A missing keyword gives empty text. */
function assetsInVpd(bytes: Uint8Array): ProcessorAssets | string {
  if (bytes.every((byte) => byte === ERASED)) return IS_ERASED;
  const vpd = decodeVpd(bytes, { address: VPD_ADDRESS, firstTableOnly: true });
  const [problem] = vpd.problems;
  if (problem) return `At ${hex(problem.address)}: ${problem.message}`;
  const assets = Object.entries(VPD_ASSET_KEYWORDS).map(([property, keyword]) => [
    property,
    new TextDecoder().decode(vpdKeyword(vpd, 'VINI', keyword)),
  ]);
  return Object.fromEntries(assets) as ProcessorAssets;
}

const decodedChips = new WeakMap<Memory, ProcessorAssets | string>();

function assetsAtStart({ chipsAtStart }: InventoryState): ProcessorAssets {
  for (const engine of VPD_ENGINES) {
    const chip = chipsAtStart[engine];
    if (!chip?.contains(VPD_ADDRESS, VPD_READ_BYTES)) continue;
    const found = decodedChips.get(chip) ?? assetsInVpd(chip.read(VPD_ADDRESS, VPD_READ_BYTES));
    decodedChips.set(chip, found);
    if (typeof found !== 'string') return found;
  }
  return NO_ASSETS;
}

export function inventoryObjects(inventory: InventoryState): BmcObjects {
  const parents = ITEMS.slice(0, -1).map((_, index) => [
    `inventory/${ITEMS.slice(0, index + 1).join('/')}`,
    { properties: { Present: true, Functional: true } },
  ]);
  const { assets = assetsAtStart(inventory), isFunctional } = inventory;
  return {
    ...(Object.fromEntries(parents) as BmcObjects),
    [PROCESSOR_PATH]: {
      properties: { Present: true, Functional: isFunctional, FieldReplaceable: true, ...assets },
    },
    '/org/open_power/control/gard': {
      properties: {},
      actions: { Reset: () => (inventory.isFunctional = true) },
    },
  };
}
