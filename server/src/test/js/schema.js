import { readFileSync } from 'node:fs';
import protobuf from 'protobufjs';
import { Codec, PROTO_FILES } from '../../main/resources/web/lib/codec.js';

/** The root of the checkout. */
export const ROOT = new URL('../../../../', import.meta.url);

const source = (name) =>
  readFileSync(new URL(`proto/src/main/protobuf/evenhand/v1/${name}`, ROOT), 'utf8');

export const codec = new Codec(protobuf, PROTO_FILES.map(source));
