export type Point = [number, number];

export function find<T extends Element = HTMLElement>(parent: ParentNode, selector: string): T {
  return parent.querySelector<T>(selector)!;
}

/** Sets the text of the element marked data-out="name". */
export function say(parent: ParentNode, name: string, text: string): void {
  find(parent, `[data-out=${name}]`).textContent = text;
}

/** Keeps the output beside a slider at its value, with as many decimals as its step has. */
export function showValue(slider: HTMLInputElement): void {
  const decimals = slider.step.split('.')[1]?.length ?? 0;
  const show = (): void => {
    find(slider.parentElement!, 'output').textContent = slider.valueAsNumber.toFixed(decimals);
  };
  slider.addEventListener('input', show);
  show();
}

export function html(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

export function svg(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** Faint lines over the whole figure. */
export function grid(figure: SVGSVGElement, spacing: number): SVGElement {
  const { width, height } = figure.viewBox.baseVal;
  let d = '';
  for (let x = spacing; x < width; x += spacing) d += `M${x} 0V${height}`;
  for (let y = spacing; y < height; y += spacing) d += `M0 ${y}H${width}`;
  return svg('path', { class: 'grid', d });
}

/** Where the pointer is, in the figure's own coordinates. */
export function pointerIn(figure: SVGSVGElement, event: MouseEvent): Point {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(figure.getScreenCTM()!.inverse());
  return [x, y];
}

export function decimal(value: number): string {
  return (Math.abs(value) < 0.005 ? 0 : value).toFixed(2).replace('-', '−');
}
