// WCAG contrast of all the text on a page, against all that is painted behind it.
import type { Page } from 'playwright-core';

type Rgba = [number, number, number, number];

/** Each piece of visible text, its colour, and the colours behind it from the bottom up. */
const PAINTS = `[...document.body.querySelectorAll('*')].flatMap((element) => {
  const own = [...element.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE);
  const text = own.map((node) => node.data).join('').trim() || element.value || element.placeholder;
  if (!text || !element.checkVisibility() || element.closest('[aria-disabled=true]')) return [];
  const layers = [];
  if (element.previousElementSibling instanceof SVGRectElement) {
    layers.push(getComputedStyle(element.previousElementSibling).fill);
  }
  for (let at = element; at; at = at.parentElement) {
    const { backgroundColor, backgroundImage } = getComputedStyle(at);
    const tint = /(?<!-)linear-gradient\\((\\w+\\(.*?\\))/.exec(backgroundImage);
    layers.unshift(backgroundColor, ...(tint ? [tint[1]] : []));
  }
  const style = getComputedStyle(element, text === element.placeholder ? '::placeholder' : null);
  return [{ text, ink: element instanceof SVGElement ? style.fill : style.color, layers }];
})`;

/** `rgb(0, 0, 0)`, `rgba(0, 0, 0, 0.5)` or `color(srgb 0 0 0 / 0.5)`. */
function parse(colour: string): Rgba {
  const [r, g, b, alpha = 1] = colour.match(/[\d.]+(e-\d+)?/g)!.map(Number);
  const scale = colour.startsWith('rgb') ? 255 : 1;
  return [r / scale, g / scale, b / scale, alpha];
}

function luminance(layers: string[]) {
  const [r, g, b] = layers
    .map(parse)
    .reduce((under, over) => under.map((c, i) => c + (over[i] - c) * over[3]) as Rgba)
    .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

export async function contrasts(page: Page) {
  const paints = await page.evaluate<{ text: string; ink: string; layers: string[] }[]>(PAINTS);
  return paints.map(({ text, ink, layers }) => {
    const shades = [luminance(layers), luminance([...layers, ink])];
    return { text, ratio: (Math.max(...shades) + 0.05) / (Math.min(...shades) + 0.05) };
  });
}
