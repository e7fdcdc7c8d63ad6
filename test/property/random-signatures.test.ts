import { compileLibrary } from '../harness/index.js';
import { testRandomSignatures } from './random-signatures.js';
import { signaturesFor } from './shapes.js';

testRandomSignatures({
  name: 'random',
  count: 150,
  signatures: signaturesFor({ long: 64, pointer: 64, longDouble: 128 }),
  compile: (name, source) => compileLibrary(name, [source], ['-O0', '-w']),
});
