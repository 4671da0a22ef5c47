/** `0300` gives `03 00`. */
export function spacedBytes(digits: string): string {
  return digits.replace(/..(?!$)/g, '$& ');
}
