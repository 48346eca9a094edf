import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import type { Operation } from '../../emulator/collectives/schedule';
import { useLanguage } from '../language';
import { useLibraryOutline } from '../library-outline';
import { ProjectError } from '../project/project';
import { isScriptPath } from '../project/source-kinds';
import { checkCommand } from './check-command';
import { collectiveCommand } from './collective-command';
import { addCollectiveOptions, type CollectiveOptions } from './collective-options';
import { addProgramOptions, parseWhole, type ProgramOptions } from './options';
import { EXIT_UNABLE } from './report';
import { rulesCommand } from './rules-command';
import { runCommand } from './run-command';
import { sweepCommand, type SweepOptions } from './sweep-command';
import { print } from './terminal';
import { InputError } from '../../emulator/host/direct/request';

export { tuneEngine } from './engine';

function createCommandLine(programArguments: readonly string[]): Command {
  const belay = new Command('belay')
    .description('Checks and runs Ascend C kernels and HCCL programs in an emulator.')
    .version(version)
    .exitOverride();
  addProgramOptions(belay.command('check'))
    .description('report what is wrong in files and folders, without running them')
    .argument('<path...>')
    .action(async (paths: string[], options: ProgramOptions) => {
      useLibraryOutline();
      exitAtOnce(await checkCommand(paths, options));
    });
  addProgramOptions(belay.command('run'))
    .description('compile files and folders as one program, and run it with all run-time checks')
    .usage('[options] <path...> [-- args]')
    .argument('<path...>')
    .action(async (paths: string[], options: ProgramOptions) => {
      useLibraryOutline();
      const run = paths.some(isScriptPath) ? (await import('./script-command')).scriptCommand : runCommand;
      exitAtOnce(await run(paths, programArguments, options));
    });
  addProgramOptions(belay.command('sweep'))
    .description('run an operator over its types and many shapes, and report the smallest that fail')
    .argument('<path>')
    .option(
      '--reference <script>',
      'Python script that is given a folder of NAME.npy inputs, and saves the outputs there',
    )
    .option('--max-elements <n>', 'the largest tensor to try (default: 1048576)', (text) => Number(parseWhole(text)))
    .action(async (path: string, options: SweepOptions) => {
      process.exitCode = await sweepCommand(path, options);
    });
  addCollectiveOptions(belay.command('collective'))
    .description('run or price one collective, or compare algorithms over sizes')
    .action((operation: Operation, options: CollectiveOptions) => {
      process.exitCode = collectiveCommand(operation, options);
    });
  belay.command('rules').description('list the rules, or explain one').argument('[id]').action(rulesCommand);
  belay
    .command('lsp')
    .description('start the language server on standard input and output')
    .option('--stdio', 'accepted for editors that always pass it')
    .action(() => {
      process.argv.push('--stdio');
      startBundle('./server.js');
    });
  belay
    .command('dap')
    .description('start the debug adapter on standard input and output')
    .action(() => startBundle('./adapter.js'));
  return belay;
}

/** Output is written synchronously. Left to end by itself, Node would first finish collecting and optimising. */
function exitAtOnce(status: number): never {
  process.exit(status);
}

/** The servers are bundles of their own, so that `check` and `run` do not pay for loading them. */
function startBundle(file: string): void {
  createRequire(__filename)(file);
}

function reportFailure(error: unknown): void {
  // Commander has printed its own message.
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_UNABLE;
    return;
  }
  process.exitCode = EXIT_UNABLE;
  if (error instanceof ProjectError || error instanceof InputError) print('stderr', `belay: ${error.message}\n`);
  else if (process.env.BELAY_TRACE) console.error(error);
  else {
    const reason = error instanceof Error ? error.message : String(error);
    print(
      'stderr',
      `belay: internal error: ${reason}\nThe fault is Belay's, not your program's. Set BELAY_TRACE=1 to see where.\n`,
    );
  }
}

export function main(words: readonly string[]): void {
  useLanguage();
  const separator = words[0] === 'run' && words.includes('--') ? words.indexOf('--') : words.length;
  createCommandLine(words.slice(separator + 1))
    .parseAsync(words.slice(0, separator), { from: 'user' })
    .catch(reportFailure);
}
