// Builds elements, and brings a page up to date. Text only ever becomes a text node, so it cannot turn into markup.

/** @typedef {Node | string | null | undefined | false} Leaf */
/** @typedef {Leaf | Leaf[]} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes A function becomes a handler, and `data-key` tells apart the items of a live list.
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Gives an element these children. Those that are there already are changed in place, so that the focus and the
 * selection outlast every update.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function update(parent, ...children) {
  const wanted = identify(nodesOf(children));
  const present = identify([...parent.childNodes]);
  for (const [identity, node] of present) {
    if (!wanted.has(identity)) {
      parent.removeChild(node);
    }
  }

  let next = parent.firstChild;
  for (const [identity, fresh] of wanted) {
    const node = present.get(identity) ?? fresh;
    if (node !== fresh) {
      assimilate(node, fresh);
    }
    if (node === next) {
      next = next.nextSibling;
    } else {
      parent.insertBefore(node, next);
    }
  }
}

/**
 * @template {HTMLElement | SVGElement} Kind
 * @param {Kind} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      Object.assign(element, { [name]: value });
    } else if (value !== false && value !== null && value !== undefined) {
      setAttribute(element, name, value === true ? "" : String(value));
    }
  }
  element.append(...nodesOf(children));
  return element;
}

/**
 * @param {HTMLElement | SVGElement} element
 * @param {string} name
 * @param {string} value
 */
function setAttribute(element, name, value) {
  if (name === "style") {
    // The content security policy refuses the attribute, but not the property.
    element.style.cssText = value;
  } else {
    element.setAttribute(name, value);
  }
}

/** @param {Child[]} children */
function nodesOf(children) {
  return children.flat().flatMap((child) => {
    if (!child) {
      return [];
    }
    return typeof child === "string" ? [document.createTextNode(child)] : [child];
  });
}

/**
 * A node goes by its key, or else by its place among those of its tag.
 * @param {Node[]} nodes
 */
function identify(nodes) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  return new Map(nodes.map((node) => {
    const kind = `${node.nodeName} ${node instanceof Element ? node.getAttribute("data-key") : ""}`;
    const count = (counts.get(kind) ?? 0) + 1;
    counts.set(kind, count);
    return [`${count} ${kind}`, node];
  }));
}

/**
 * @param {Node} node
 * @param {Node} fresh Of the same tag.
 */
function assimilate(node, fresh) {
  if (!(node instanceof HTMLElement || node instanceof SVGElement)) {
    if (node.nodeValue !== fresh.nodeValue) {
      node.nodeValue = fresh.nodeValue;
    }
    return;
  }

  const model = /** @type {HTMLElement | SVGElement} */ (fresh);
  for (const name of node.getAttributeNames().filter((name) => !model.hasAttribute(name))) {
    node.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (node.getAttribute(name) !== value) {
      setAttribute(node, name, value);
    }
  }
  node.onclick = model.onclick;
  update(node, [...model.childNodes]);
}
