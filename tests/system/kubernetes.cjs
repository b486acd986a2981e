// Prints what is wrong with the Kubernetes object on standard input, by the API's own schemas.
// Those allow unknown keys, so a key that the validator never looks at is reported too.
const document = JSON.parse(require("fs").readFileSync(0, "utf8"));
const Model = require(`kubernetes-models/${document.apiVersion}`)[document.kind];
const unread = new Set();

function watched(node, path) {
  if (typeof node !== "object" || node === null) {
    return node;
  }
  const children = Object.entries(node).map(([key, value]) => [key, watched(value, `${path}.${key}`)]);
  children.forEach(([key]) => unread.add(`${path}.${key}`));
  return new Proxy(Array.isArray(node) ? children.map(([, child]) => child) : Object.fromEntries(children), {
    get(target, key) {
      unread.delete(`${path}.${String(key)}`);
      return target[key];
    },
  });
}

try {
  Model.prototype.validate.call(watched(document, document.kind));
} catch (error) {
  console.log(error.message);
}
unread.forEach((path) => console.log(`unknown key ${path}`));
