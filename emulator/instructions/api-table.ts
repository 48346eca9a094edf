import type { Api } from './api';
import { BASIC_APIS } from './basic-apis';
import { CUBE_APIS } from './cube-apis';
import { GATHER_APIS } from './decode/gather';
import { ROUTINES } from './routines/routines';

/** Every emulated kernel API, by name. Each family of APIs adds its rows here. */
export const API_TABLE: ReadonlyMap<string, Api> = new Map(
  Object.entries({
    ...Object.fromEntries(ROUTINES.map(({ api }) => [api.name, api])),
    ...GATHER_APIS,
    ...BASIC_APIS,
    ...CUBE_APIS,
  }),
);
