// Stands for style sheets and icons, which jsdom can neither fetch nor draw.
export default function Nothing() {
  return null;
}
