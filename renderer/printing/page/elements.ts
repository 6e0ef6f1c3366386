/** Strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Resolves once it is loaded, to whether it could be. */
export function loaded(picture: HTMLImageElement): Promise<boolean> {
  picture.loading = 'eager';
  if (picture.complete) return Promise.resolve(picture.naturalWidth > 0);
  return new Promise((resolve) => {
    picture.addEventListener('load', () => resolve(true));
    picture.addEventListener('error', () => resolve(false));
  });
}
