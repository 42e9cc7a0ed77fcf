// Writes the messages' types from the .proto files, for tsc to check the page against.
import { mkdirSync, writeFileSync } from 'node:fs';
import { codec } from './schema.js';

const SCALARS = {
  bool: 'boolean',
  uint32: 'number',
  double: 'number',
  int64: 'bigint',
  uint64: 'bigint',
  string: 'string',
  bytes: 'Uint8Array',
};
/** Message fields that an honest server leaves out. */
const OPTIONAL = ['turn', 'opening', 'redirect', 'server', 'options'];

function member({ name, type, repeated, oneof, names }) {
  const one = names
    ? [...names.values()].map((value) => `'${value}'`).join(' | ')
    : (SCALARS[type] ?? type);
  const optional = oneof || (!SCALARS[type] && OPTIONAL.includes(name));
  return `${name}${optional ? '?' : ''}: (${one})${repeated ? '[]' : ''};`;
}

const types = [...codec.messages];
mkdirSync('target', { recursive: true });
writeFileSync(
  'target/messages.d.ts',
  `declare namespace pb {
  type Draft<T> = T extends Uint8Array | string | number | bigint | boolean ? T
    : T extends (infer E)[] ? Draft<E>[] : { [K in keyof T]?: Draft<T[K]> };
  interface Messages { ${types.map(([name]) => `${name}: ${name};`).join(' ')} }
${types.map(([name, fields]) => `  interface ${name} { ${fields.map(member).join(' ')} }`).join('\n')}
}
`,
);
