import { Codec, PROTO_FILES } from './codec.js';

/** Fetches protobuf.js and the schema from the server that this module came from. */
export async function loadCodec() {
  const [protobuf, ...sources] = await Promise.all([loadLibrary(), ...PROTO_FILES.map(loadSchema)]);
  return new Codec(protobuf, sources);
}

/** @param {string} name */
async function loadSchema(name) {
  const response = await fetch(new URL(`../proto/${name}`, import.meta.url));
  if (!response.ok) throw new Error(`${name} could not be fetched (${response.status})`);
  return response.text();
}

/** @returns {Promise<import('./codec.js').Protobuf>} */
async function loadLibrary() {
  // As it loads, the library looks for Node's `require` through `eval`. It survives the refusal,
  // but the browser would report a policy violation, so `eval` is put out of its reach meanwhile.
  const scope = /** @type {any} */ (globalThis);
  const original = scope.eval;
  scope.eval = undefined;
  try {
    await import(new URL('../vendor/protobuf.js', import.meta.url).href);
    return scope.protobuf;
  } finally {
    scope.eval = original;
  }
}
