// Whatever a user typed, or the daemon quoted, reaches the page through here or through textContent.

export const byId = (id) => document.getElementById(id);

// Appends an element, in its parent's namespace, and returns it.
export function add(parent, name, attributes = {}, text = "") {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, name));
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  element.textContent = text;
  return element;
}
