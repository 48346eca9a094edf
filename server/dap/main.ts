import { startDebugAdapter } from './adapter';

startDebugAdapter();
