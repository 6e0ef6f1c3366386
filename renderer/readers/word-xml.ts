/** docx-preview leaves these out, with all the text in them. */
const WRAPPERS = 'fldSimple, customXml, moveTo, dir, bdo';

/** Mends each part of a document on its way into docx-preview, which has no hook for that but the parser it uses. */
export class WordXmlParser extends DOMParser {
  override parseFromString(text: string, type: DOMParserSupportedType): Document {
    const part = super.parseFromString(text, type);
    for (const wrapper of part.querySelectorAll(WRAPPERS)) wrapper.replaceWith(...wrapper.childNodes);
    for (const hyphen of part.querySelectorAll('noBreakHyphen')) {
      hyphen.replaceWith(Object.assign(elementLike(hyphen, 't'), { textContent: '\u2011' }));
    }
    for (const mark of part.querySelectorAll('body > p > r > lastRenderedPageBreak')) breakPageAt(mark);
    return part;
  }
}

/**
 * Word marks where each page began when it saved. The break goes between paragraphs, since docx-preview would give
 * both halves of a split paragraph a list number.
 */
function breakPageAt(mark: Element): void {
  const paragraph = mark.closest('p');
  const startsIt = paragraph?.querySelector('t, lastRenderedPageBreak') === mark;
  const first = startsIt ? paragraph : paragraph?.nextElementSibling;
  if (first?.localName !== 'p') return;
  const properties = first.querySelector(':scope > pPr') ?? elementLike(first, 'pPr');
  properties.append(elementLike(first, 'pageBreakBefore'));
  first.prepend(properties);
}

function elementLike(other: Element, name: string): Element {
  return other.ownerDocument.createElementNS(other.namespaceURI, name);
}
