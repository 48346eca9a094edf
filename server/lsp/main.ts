import { setFlagsFromString } from 'node:v8';
import { startLanguageServer } from './server';

// Each check leaves a whole unit behind. Left alone, V8 lets the heap grow to four times what is alive.
setFlagsFromString('--heap-growing-percent=50');
startLanguageServer();
