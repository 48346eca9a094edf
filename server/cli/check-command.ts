import { translated } from '../../emulator/message';
import { checkFiles } from '../check-files';
import { openProject } from '../launch';
import { ProjectError } from '../project/project';
import { threadCountOf, toLaunchRequest, type ProgramOptions } from './options';
import { finishReport, showFinding, showNotes } from './output';
import { EXIT_UNABLE, toReported } from './report';
import { showProgress } from './terminal';

/** Returns the exit status. */
export async function checkCommand(paths: readonly string[], options: ProgramOptions): Promise<number> {
  const request = toLaunchRequest(paths, options);
  const project = openProject(request);
  if (project.units.length + project.scripts.length + project.rankTables.length === 0)
    throw new ProjectError(translated`No Ascend source file in ${paths.join(', ')}.`);
  if (options.verbose) showNotes(project);
  const { findings, sources, errors } = await checkFiles(project, {
    autoSync: request.autoSync,
    threadCount: threadCountOf(options),
    onProgress: (doneCount, fileCount) => showProgress(() => translated`${doneCount} of ${fileCount} files checked`),
  });
  if (process.env.BELAY_TRACE) for (const error of errors) console.error(error);
  for (const finding of findings) showFinding('stdout', options, finding, sources);
  const status = finishReport('stdout', options, { findings: findings.map((finding) => toReported(finding, sources)) });
  return errors.length > 0 ? EXIT_UNABLE : status;
}
