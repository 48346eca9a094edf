import { checkProject } from '../check-project';
import { openProject } from '../launch';
import { ProjectError } from '../project/project';
import { toLaunchRequest, type ProgramOptions } from './options';
import { finishReport, showFinding, showNotes } from './output';
import { EXIT_UNABLE, toReported } from './report';

/** Returns the exit status. */
export function checkCommand(paths: readonly string[], options: ProgramOptions): number {
  const request = toLaunchRequest(paths, options);
  const project = openProject(request);
  if (project.units.length + project.scripts.length + project.rankTables.length === 0)
    throw new ProjectError(`No Ascend source file in ${paths.join(', ')}.`);
  if (options.verbose) showNotes(project);
  let isIncomplete = false;
  const { findings, sources } = checkProject(project, {
    autoSync: request.autoSync,
    onInternalError(error) {
      isIncomplete = true;
      if (process.env.BELAY_TRACE) console.error(error);
    },
  });
  for (const finding of findings) showFinding('stdout', options, finding, sources);
  const status = finishReport('stdout', options, { findings: findings.map((finding) => toReported(finding, sources)) });
  return isIncomplete ? EXIT_UNABLE : status;
}
