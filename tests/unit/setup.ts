// What Grafana's components expect of a browser and jsdom lacks.
import '@testing-library/jest-dom';
import { TextDecoder, TextEncoder } from 'node:util';
import { deserialize, serialize } from 'node:v8';

class IdleObserver {
  observe() {}
  unobserve() {}
  disconnect() {}
}

Object.assign(globalThis, {
  TextDecoder,
  TextEncoder,
  structuredClone: (value) => deserialize(serialize(value)),
  ResizeObserver: IdleObserver,
  IntersectionObserver: IdleObserver,
  matchMedia: (media) => ({ media, matches: false, addEventListener() {}, removeEventListener() {} }),
});

Object.assign(Element.prototype, { scrollIntoView() {} });

Object.assign(HTMLCanvasElement.prototype, {
  getContext: () => ({ measureText: (text) => ({ width: text.length * 8 }) }),
});
