import type { Api } from './api';
import { BASIC_APIS } from './basic-apis';

/** Every emulated kernel API, by name. Each family of APIs adds its rows here. */
export const API_TABLE: ReadonlyMap<string, Api> = new Map(Object.entries({ ...BASIC_APIS }));
