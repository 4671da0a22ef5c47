// The hardware facts that the panels draw with. They come from the simulator's own tables.
export { IDLE_MISO, IDLE_MOSI } from '../hardware/board';
export { CODEWORD_BYTES, checkByte, verify } from '../hardware/ecc';
export { counted, duration, hex, hexBytes, hexDigits, megahertz } from '../hardware/notation';
export { ERASED, PAGE_BYTES } from '../hardware/seeprom';
export { WORD_BYTES, wordFromBytes } from '../hardware/word';
