import path from 'node:path';

/** The folder of Belay's headers. Both dist/ and server/ lie beside emulator/. */
export const LIBRARY_ROOT = path.join(__dirname, '..', 'emulator', 'include');
