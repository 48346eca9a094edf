/** Rank tables of versions 1.0 and 1.2. */
import { message, type Message } from '../message';

export interface RankPlace {
  /** An index into the table's servers. */
  readonly server: number;
  readonly deviceId: number;
}

export type RankTable = { readonly places: readonly RankPlace[] } | { readonly problem: Message };

type Fields = Readonly<Partial<Record<string, unknown>>>;

class InvalidTable extends Error {
  constructor(readonly problem: Message) {
    super('The rank table is invalid.');
  }
}

const MAX_SERVER_ID_LENGTH = 64;

/** The places come in the order of their ranks. */
export function parseRankTable(text: string): RankTable {
  try {
    return { places: readPlaces(toFields(JSON.parse(text))) };
  } catch (error) {
    if (error instanceof InvalidTable) return { problem: error.problem };
    if (error instanceof SyntaxError)
      return { problem: message`It is not plain JSON, which has no comments: ${error.message}.` };
    throw error;
  }
}

function readPlaces(table: Fields): RankPlace[] {
  if (readText(table, 'status') !== 'completed') throw new InvalidTable(message`Its status must be "completed".`);
  const version = readText(table, 'version');
  const servers = readList(table, 'server_list');
  if ((version === '1.0' || table.server_count !== undefined) && readNumber(table, 'server_count') !== servers.length) {
    throw new InvalidTable(message`server_count is not the length of server_list, which is ${servers.length}.`);
  }
  const serverIds = servers.map((server) => readText(server, 'server_id'));
  if (serverIds.some((id) => id.length > MAX_SERVER_ID_LENGTH))
    throw new InvalidTable(message`A server_id is longer than ${MAX_SERVER_ID_LENGTH} characters.`);
  requireUnique('server_id', serverIds);
  const devices = servers.flatMap((server, index) => {
    const cards = readList(server, 'device').map((device) => ({
      server: index,
      deviceId: readNumber(device, 'device_id'),
      rank: readNumber(device, 'rank_id'),
      address: servers.length > 1 || device.device_ip ? readText(device, 'device_ip') : '',
    }));
    requireUnique(
      'device_id',
      cards.map((card) => card.deviceId),
    );
    return cards;
  });
  requireUnique(
    'rank_id',
    devices.map((device) => device.rank),
  );
  requireUnique('device_ip', devices.map((device) => device.address).filter(Boolean));
  devices.sort((a, b) => a.rank - b.rank);
  const gap = devices.findIndex((device, index) => device.rank !== index);
  if (gap >= 0)
    throw new InvalidTable(message`No device has the rank_id ${gap}. The ids must cover 0 to ${devices.length - 1}.`);
  if (devices.filter((device, index) => device.server !== devices[index - 1]?.server).length > servers.length) {
    throw new InvalidTable(message`The rank ids of one server must follow each other.`);
  }
  return devices.map(({ server, deviceId }) => ({ server, deviceId }));
}

function toFields(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? { ...value } : {};
}

function readText(fields: Fields, name: string): string {
  const value = fields[name];
  if ((typeof value === 'string' && value !== '') || typeof value === 'number') return String(value);
  throw new InvalidTable(message`The field ${name} is missing.`);
}

function readNumber(fields: Fields, name: string): number {
  const text = readText(fields, name);
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidTable(message`The ${name} "${text}" is not a number.`);
}

function readList(fields: Fields, name: string): Fields[] {
  const value = fields[name];
  if (Array.isArray(value) && value.length > 0) return value.map(toFields);
  throw new InvalidTable(message`The list ${name} is missing or empty.`);
}

function requireUnique(name: string, values: readonly (string | number)[]): void {
  const repeated = values.find((value, index) => values.indexOf(value) !== index);
  if (repeated !== undefined) throw new InvalidTable(message`The ${name} ${repeated} appears twice.`);
}
