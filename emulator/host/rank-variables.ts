/** How a launcher tells each process which rank it is. */
import type { Machine } from '../machine/machine';
import { serverOfRank } from './acl/devices';

/** Sets the variables of Ascend's own scripts, torchrun, Open MPI and MPICH. */
export function setRankVariables(machine: Machine): void {
  const { processes } = machine;
  for (const { rank, environment } of processes) {
    const neighbours = [...processes.keys()].filter(
      (other) => serverOfRank(machine, other) === serverOfRank(machine, rank),
    );
    const namesByValue: [number, string[]][] = [
      [rank, ['RANK_ID', 'RANK', 'OMPI_COMM_WORLD_RANK', 'PMI_RANK']],
      [processes.length, ['RANK_SIZE', 'WORLD_SIZE', 'OMPI_COMM_WORLD_SIZE', 'PMI_SIZE']],
      [
        neighbours.indexOf(rank),
        ['DEVICE_ID', 'ASCEND_DEVICE_ID', 'LOCAL_RANK', 'OMPI_COMM_WORLD_LOCAL_RANK', 'MPI_LOCALRANKID'],
      ],
      [neighbours.length, ['LOCAL_WORLD_SIZE', 'OMPI_COMM_WORLD_LOCAL_SIZE', 'MPI_LOCALNRANKS']],
    ];
    for (const [value, names] of namesByValue) for (const name of names) environment.set(name, String(value));
  }
}

export function argumentsOfRank(args: readonly string[], rank: number): string[] {
  return args.map((argument) => argument.replaceAll('{rank}', String(rank)));
}
