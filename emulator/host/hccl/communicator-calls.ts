import { checkVariable, parseAlgorithmChoice } from '../../collectives/environment';
import { decodeText } from '../../text-encoding';
import { parseRankTable, type RankPlace } from '../../collectives/rank-table';
import type { Task } from '../../machine/fiber';
import { isHostError } from '../../machine/host-interface';
import { NOT_EMULATED, type Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { relatedAt } from '../../machine/sites';
import { message } from '../../message';
import { commInitMismatch } from '../../rules/comm-init-mismatch';
import { envInvalid } from '../../rules/env-invalid';
import { groupNameLength } from '../../rules/group-name-length';
import { missingSynchronize } from '../../rules/missing-synchronize';
import { rankTableInvalid } from '../../rules/rank-table-invalid';
import { reservedArgument } from '../../rules/reserved-argument';
import { output32, output64, Refusal, refuse, requirePointers, returningStatus } from '../acl/api';
import { requireBuffer } from '../acl/buffers';
import { currentContext, defaultContext, findDevice, selectContext, ThreadContext } from '../acl/devices';
import { areOrdered, Streams } from '../acl/stream';
import { checkRank, requireSupported } from './decode';
import { checkNoCallsHeld, enterGroup } from './groups';
import { Assemblies, Assembly, COMMUNICATOR, joinAssembly, type AssemblyOptions, type Membership } from './membership';
import { HCCL, RESULT_TEXTS } from './status';

const ROOT_INFO_BYTES = 4108;
const ROOT_INFO_PREFIX = 'belay-root-';
const NAME_BYTES = 128;
const NOT_A_MEMBER = 0xffffffff;
const CONFIG_CAPABILITY_COUNT = 12;

/** The layout of `HcclCommConfig`. */
const CONFIG = {
  magic: 8,
  bufferSize: 24,
  deterministic: 28,
  name: 32,
  trafficClass: 292,
  serviceLevel: 296,
  algorithm: 320,
  algorithmBytes: 1600,
  sizeBytes: 2248,
};
const CONFIG_MAGIC = 0xf0f0f0f0;

class HcclSettings {
  deterministic = 0;
}

export const communicatorNatives: NativeTable = {
  ...returningStatus({
    HcclGetRootInfo(machine, address): void {
      requireBuffer(machine, HCCL.pointer, { name: 'rootInfo', address, sizeBytes: ROOT_INFO_BYTES });
      machine.memory.bytes(address, ROOT_INFO_BYTES).fill(0);
      machine.memory.writeString(address, `${ROOT_INFO_PREFIX}${++machine.state(Assemblies).rootInfoCount}`);
    },
    *HcclCommInitRootInfo(machine, rankCount, rootInfo, rank, output): Task {
      yield* initFromRootInfo(machine, rankCount, rootInfo, rank, undefined, output);
    },
    HcclCommInitRootInfoConfig: initFromRootInfo,
    *HcclCommInitClusterInfo(machine, path, rank, output): Task {
      yield* initFromRankTable(machine, path, rank, undefined, output);
    },
    HcclCommInitClusterInfoConfig: initFromRankTable,
    HcclCommInitAll(machine, rankCount, devices, outputs): void {
      requireBuffer(machine, HCCL.pointer, { name: 'devices', address: devices, sizeBytes: rankCount * 4 });
      requireBuffer(machine, HCCL.pointer, { name: 'comms', address: outputs, sizeBytes: rankCount * 8 });
      checkRank(machine, 'first', 0, rankCount);
      const assembly = new Assembly(machine, {
        ...readSettings(machine, 'HcclCommInitAll', undefined),
        rankCount,
        terms: '',
      });
      for (let rank = 0; rank < rankCount; rank++) {
        const device = findDevice(machine, machine.memory.readInt32(devices + rank * 4));
        machine.memory.write64(outputs + rank * 8, COMMUNICATOR.create(machine, assembly.seat(rank, device)));
      }
    },
    HcclCreateSubCommConfig: createSubCommunicator,
    HcclCommDestroy(machine, handle): void {
      checkNoCallsHeld(machine);
      const membership = COMMUNICATOR.destroy(machine, handle);
      const assemblies = machine.state(Assemblies);
      assemblies.live = assemblies.live.filter((seat) => seat !== membership);
      const { latestWork } = membership;
      if (latestWork && !areOrdered(latestWork, machine.state(Streams).hostAction('HcclCommDestroy'))) {
        const text = message`The communicator is destroyed while ${latestWork.name} may still be running. Call aclrtSynchronizeStream first.`;
        machine.report(missingSynchronize, text, {
          related: relatedAt(latestWork.site, message`${latestWork.name} was queued here.`),
        });
      }
    },

    HcclGetRankSize: (machine, handle, output) =>
      output32(machine, output, COMMUNICATOR.resolve(machine, handle).assembly.options.rankCount, HCCL.pointer),
    HcclGetRankId: (machine, handle, output) =>
      output32(machine, output, COMMUNICATOR.resolve(machine, handle).rank, HCCL.pointer),
    HcclGetCommName(machine, handle, address): void {
      requirePointers(machine, HCCL.pointer, { commName: address });
      machine.memory.writeString(address, COMMUNICATOR.resolve(machine, handle).assembly.options.name, NAME_BYTES);
    },
    HcclCommGetHandleWithName(machine, nameAddress, output): void {
      requirePointers(machine, HCCL.pointer, { commName: nameAddress });
      const name = machine.memory.readString(nameAddress, NAME_BYTES);
      const seats = machine
        .state(Assemblies)
        .live.filter(({ assembly, caller }) => assembly.options.name === name && caller.process === machine.process);
      const seat = seats.find(({ device }) => device === machine.fiber.device) ?? seats.at(0);
      if (!seat) throw new Refusal(HCCL.parameter, message`No communicator is named ${name}.`);
      output64(machine, output, COMMUNICATOR.handleOf(machine, seat), HCCL.pointer);
    },
    HcclGetCommAsyncError(machine, handle, output): void {
      const { hasFailed } = COMMUNICATOR.resolve(machine, handle).assembly.engine.communicator;
      output32(machine, output, hasFailed ? HCCL.remote : 0, HCCL.pointer);
    },
    HcclSetConfig(machine, item, value): void {
      requireZero(machine, { config: item });
      machine.process.state(HcclSettings).deterministic = machine.memory.readInt32(value);
    },
    HcclGetConfig(machine, item, output): void {
      requireZero(machine, { config: item });
      output32(machine, output, machine.process.state(HcclSettings).deterministic, HCCL.pointer);
    },
    HcclCommConfigInit(machine, address): void {
      requireBuffer(machine, HCCL.pointer, { name: 'config', address, sizeBytes: CONFIG.sizeBytes });
      machine.memory.bytes(address, CONFIG.sizeBytes).fill(0);
      machine.memory.write32(address + CONFIG.magic, CONFIG_MAGIC);
      for (const unset of [CONFIG.bufferSize, CONFIG.deterministic, CONFIG.trafficClass, CONFIG.serviceLevel])
        machine.memory.write32(address + unset, -1);
    },

    HcclCommSuspend: checkHandle,
    HcclCommResume: checkHandle,
    HcclCommUnsetMemoryRange: checkHandle,
    HcclCommDeactivateCommMemory: checkHandle,
    HcclCommSetMemoryRange(machine, handle, _address, _size, alignment, flags): void {
      checkHandle(machine, handle);
      requireZero(machine, { alignment, flags });
    },
    HcclCommActivateCommMemory(machine, handle, _address, _size, offset, _memory, flags): void {
      checkHandle(machine, handle);
      requireZero(machine, { offset, flags });
    },
  }),
  HcclGetErrorString: (machine, code: number) => machine.memory.allocateString(RESULT_TEXTS[code] ?? 'unknown error'),
  HcclGetCommConfigCapability: () => CONFIG_CAPABILITY_COUNT,
};

function* initFromRootInfo(
  machine: Machine,
  rankCount: number,
  rootInfo: number,
  rank: number,
  config: number | undefined,
  output: number,
): Task {
  requirePointers(machine, HCCL.pointer, { rootInfo, comm: output });
  checkRank(machine, 'own', rank, rankCount);
  const key = machine.memory.readString(rootInfo, NAME_BYTES);
  if (!key.startsWith(ROOT_INFO_PREFIX)) {
    const text = message`Rank ${rank} passes a root info that HcclGetRootInfo did not fill. One rank makes it, and the others need a copy before they join.`;
    machine.fail(commInitMismatch, text);
  }
  const settings = readSettings(machine, 'HcclCommInitRootInfo', config);
  const options = { ...settings, rankCount, terms: `nRanks ${rankCount}` };
  yield* join(machine, key, options, rank, currentContext(machine).device, output);
}

function* initFromRankTable(
  machine: Machine,
  pathAddress: number,
  rank: number,
  config: number | undefined,
  output: number,
): Task {
  requirePointers(machine, HCCL.pointer, { clusterInfo: pathAddress, comm: output });
  const places = readRankTable(machine, machine.memory.readString(pathAddress));
  checkRank(machine, 'own', rank, places.length);
  const options = {
    ...readSettings(machine, 'HcclCommInitClusterInfo', config),
    rankCount: places.length,
    terms: `a rank table with devices ${places.map((place) => place.deviceId).join(', ')}`,
    serverOfRank: places.map((place) => place.server),
  };
  // The table says which device a rank has, so a thread that has selected none gets that one.
  if (!machine.fiber.state(ThreadContext).current)
    selectContext(machine, defaultContext(machine, places[rank].deviceId));
  yield* join(machine, 'rank table', options, rank, currentContext(machine).device, output);
}

function* createSubCommunicator(
  machine: Machine,
  parentAddress: number,
  rankCount: number,
  idsAddress: number,
  id: number,
  rank: number,
  config: number,
  output: number,
): Task {
  requirePointers(machine, HCCL.pointer, { comm: parentAddress });
  const parent = COMMUNICATOR.resolve(machine, machine.memory.readPointer(parentAddress));
  const settings = readSettings(
    machine,
    'HcclCreateSubCommConfig',
    idsAddress === 0 ? undefined : config,
    `${parent.assembly.options.name}_sub_${id}`,
  );
  if (idsAddress === 0 && (rank === NOT_A_MEMBER || id === NOT_A_MEMBER)) return;
  requireBuffer(machine, HCCL.pointer, { name: 'rankIds', address: idsAddress, sizeBytes: rankCount * 4 });
  const ids = Array.from({ length: rankCount }, (_, index) => machine.memory.readInt32(idsAddress + index * 4) >>> 0);
  checkSubCommunicator(machine, parent, ids, rank);
  const { servers } = parent.assembly.engine.communicator.options;
  const serverOfRank = ids.map((member) => servers.findIndex((ranks) => ranks.includes(member)));
  const options = {
    ...settings,
    rankCount,
    terms: `rankIds {${ids.join(', ')}}`,
    serverOfRank,
    isSubCommunicator: true,
  };
  // Disjoint groups may share an id, so the one to join is any open one with this id that has a member in common.
  const prefix = `${parent.assembly.options.name} ${id} `;
  const keys = [...machine.state(Assemblies).open.keys()].filter((key) => key.startsWith(prefix));
  const key = keys.find((each) =>
    each
      .slice(prefix.length)
      .split(',')
      .some((member) => ids.includes(Number(member))),
  );
  yield* join(machine, key ?? prefix + ids.join(), options, rank, parent.device, output);
}

function checkSubCommunicator(machine: Machine, parent: Membership, ids: readonly number[], rank: number): void {
  const { isSubCommunicator, rankCount } = parent.assembly.options;
  if (isSubCommunicator)
    refuse(
      machine,
      HCCL.unsupported,
      commInitMismatch,
      message`A sub-communicator cannot be split again. Split its parent instead.`,
    );
  for (const member of ids) checkRank(machine, 'listed', member, rankCount);
  const list = `{${ids.join(', ')}}`;
  if (new Set(ids).size < ids.length)
    refuse(machine, HCCL.parameter, commInitMismatch, message`rankIds is ${list}, which names a rank twice.`);
  const position = ids.indexOf(parent.rank);
  if (position < 0)
    refuse(
      machine,
      HCCL.parameter,
      commInitMismatch,
      message`Rank ${parent.rank} is not in rankIds ${list}. A rank that stays out passes null and 0xFFFFFFFF.`,
    );
  if (position !== rank) {
    refuse(
      machine,
      HCCL.parameter,
      commInitMismatch,
      message`subCommRankId is ${rank}, but rank ${parent.rank} is at position ${position} of rankIds ${list}. Pass that position.`,
    );
  }
}

function* join(
  machine: Machine,
  key: string,
  options: AssemblyOptions,
  rank: number,
  device: number,
  output: number,
): Task {
  const group = enterGroup(machine, 'Making a communicator', 'communicator set-up');
  const membership = joinAssembly(machine, key, options, rank, device);
  output64(machine, output, COMMUNICATOR.create(machine, membership), HCCL.pointer);
  if (group) group.joins.push(membership);
  else {
    if (!options.isSubCommunicator) machine.fiber.rank ??= rank;
    yield* membership.assembly.waitUntilComplete(membership);
  }
}

/** Checks the chip, the environment and the config, which overrides it. */
function readSettings(
  machine: Machine,
  name: string,
  config: number | undefined,
  defaultName?: string,
): Pick<AssemblyOptions, 'name' | 'across'> {
  const { memory, process, chip } = machine;
  requireSupported({ chip, name, cardCounts: [], report: (...finding) => machine.report(...finding) });
  const environment = new Map(process.environment);
  let givenName = '';
  if (config !== undefined) {
    requirePointers(machine, HCCL.pointer, { config });
    if (memory.readInt32(config + CONFIG.magic) >>> 0 !== CONFIG_MAGIC) {
      refuse(
        machine,
        HCCL.parameter,
        commInitMismatch,
        message`The config was not initialised. Call HcclCommConfigInit on it before setting its fields.`,
      );
    }
    if (memory.stringLength(config + CONFIG.name, NAME_BYTES) === NAME_BYTES) {
      refuse(
        machine,
        HCCL.parameter,
        groupNameLength,
        message`hcclCommName has no terminator in its ${NAME_BYTES} bytes. A name has at most ${NAME_BYTES - 1}.`,
      );
    }
    givenName = memory.readString(config + CONFIG.name);
    const algorithm = memory.readString(config + CONFIG.algorithm, CONFIG.algorithmBytes);
    if (algorithm) environment.set('HCCL_ALGO', algorithm);
  }
  for (const [variable, value] of environment) {
    const problem = checkVariable(variable, value);
    if (problem) refuse(machine, HCCL.parameter, envInvalid, problem);
  }
  const choice = parseAlgorithmChoice(environment.get('HCCL_ALGO') ?? '');
  const { across, replaced } = 'across' in choice ? choice : { across: {}, replaced: [] };
  if (replaced.length > 0) {
    machine.report(
      NOT_EMULATED,
      message`HCCL_ALGO asks for ${replaced[0]}, for which Belay uses NHR. Only the order of additions differs.`,
      { severity: 'hint' },
    );
  }
  return { name: givenName || (defaultName ?? `comm_${machine.state(Assemblies).count}`), across };
}

function readRankTable(machine: Machine, path: string): readonly RankPlace[] {
  const { host } = machine;
  const handle = host.openFile(path, { reads: true, writes: false });
  const status = isHostError(handle) ? handle : host.status(handle);
  const bytes = isHostError(handle) || isHostError(status) ? status : host.readFile(handle, 0, status.sizeBytes);
  if (!isHostError(handle)) host.closeFile(handle);
  if (!(bytes instanceof Uint8Array))
    return refuse(machine, HCCL.openFile, rankTableInvalid, message`The rank table ${path} cannot be read.`);
  const table = parseRankTable(decodeText(bytes));
  return 'places' in table
    ? table.places
    : refuse(machine, HCCL.parameter, rankTableInvalid, message`The rank table ${path} is invalid. ${table.problem}`);
}

function checkHandle(machine: Machine, handle: number): void {
  COMMUNICATOR.resolve(machine, handle);
}

function requireZero(machine: Machine, values: Readonly<Record<string, number>>): void {
  for (const [name, value] of Object.entries(values)) {
    if (value !== 0)
      refuse(
        machine,
        HCCL.parameter,
        reservedArgument,
        message`The argument ${name} is ${value}, but only 0 is allowed.`,
      );
  }
}
