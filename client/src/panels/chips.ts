// Shared by the extension host and the SEEPROM webview, so it uses neither Node nor the DOM.
import { ERASED, PAGE_BYTES } from '../../../server/src/hardware/seeprom';
import { base64Bytes } from '../../../server/src/protocol/panelsLog';
import type {
  ChipUpdate,
  MemoryPatches,
  PagePatch,
  SpaceUpdate,
} from '../../../server/src/protocol/panelsSeeprom';

export function isSameChip(chip: ChipUpdate, other: { engine?: number; select?: number }): boolean {
  return chip.engine === other.engine && chip.select === other.select;
}

/** Has the effect of `earlier` and then `later`. */
export function mergeChips(earlier: ChipUpdate[], later: ChipUpdate[] | undefined): ChipUpdate[] {
  if (!later) return earlier;
  return later.map((chip) => {
    const old = earlier.find((one) => isSameChip(one, chip));
    if (!old) return chip;
    const array = mergeSpace(old.spaces.array, chip.spaces.array);
    const security = mergeSpace(old.spaces.security, chip.spaces.security);
    return { ...chip, spaces: { array, security } };
  });
}

/** All the bytes of a memory at one moment. */
export function bytesAt(space: SpaceUpdate, moment: keyof MemoryPatches): Uint8Array {
  const bytes = new Uint8Array(space.size).fill(ERASED);
  const pages = { ...space.patches.atStart, ...space.patches[moment] };
  for (const [page, base64] of Object.entries(pages)) {
    bytes.set(base64Bytes(base64), Number(page) * PAGE_BYTES);
  }
  return bytes;
}

function mergeSpace(earlier: SpaceUpdate, later: SpaceUpdate): SpaceUpdate {
  const merged = (moment: keyof MemoryPatches): PagePatch =>
    mergePatch(earlier.patches[moment], later.patches[moment]);
  return {
    ...later,
    patches: { atStart: merged('atStart'), atLastStop: merged('atLastStop'), now: merged('now') },
  };
}

/** Keeps `earlier` itself when nothing changed, so that what was computed from it stays valid. */
function mergePatch(earlier: PagePatch, later: PagePatch): PagePatch {
  return Object.keys(later).length === 0 ? earlier : { ...earlier, ...later };
}
