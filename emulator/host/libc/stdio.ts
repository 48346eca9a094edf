import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { bytesOf, readBytes, readText, writeText } from './access';
import { describeError, failWith } from './errno';
import { formatArguments } from './format';
import {
  closeDescriptor,
  descriptorsOf,
  EOF,
  fileOf,
  openPath,
  STANDARD_ERROR,
  STANDARD_INPUT,
  STANDARD_OUTPUT,
} from './open-file';

/** Writes a byte string to a `FILE*`. Returns its length, or EOF. */
export function putText(machine: Machine, file: number, text: string): number {
  return fileOf(machine, file).write(bytesOf(text)) ? text.length : EOF;
}

function printTo(machine: Machine, file: number, format: number, values: number): number {
  return putText(machine, file, formatArguments(machine, format, values));
}

function print(machine: Machine, format: number, values: number): number {
  return printTo(machine, STANDARD_OUTPUT, format, values);
}

function printInto(machine: Machine, buffer: number, roomBytes: Int64, format: number, values: number): number {
  const text = formatArguments(machine, format, values);
  writeText(machine, buffer, text, roomBytes);
  return text.length;
}

function printUnbounded(machine: Machine, buffer: number, format: number, values: number): number {
  return printInto(machine, buffer, Infinity, format, values);
}

function putByte(machine: Machine, character: number, file = STANDARD_OUTPUT): number {
  return fileOf(machine, file).write(Uint8Array.of(character)) ? character & 0xff : EOF;
}

function takeByte(machine: Machine, file = STANDARD_INPUT): number {
  return fileOf(machine, file).take();
}

function openStream(machine: Machine, path: number, modeAddress: number): number {
  const mode = readText(machine, modeAddress);
  if (!/^[rwa]/.test(mode)) return failWith(machine, 'EINVAL') + 1;
  const isForReading = mode[0] === 'r';
  const openMode = {
    reads: isForReading || mode.includes('+'),
    writes: !isForReading || mode.includes('+'),
    creates: !isForReading,
    truncates: mode[0] === 'w',
    isExclusive: mode.includes('x'),
  };
  return openPath(machine, path, openMode, mode[0] === 'a') + 1;
}

export const stdioNatives: NativeTable = {
  printf: print,
  vprintf: print,
  fprintf: printTo,
  vfprintf: printTo,
  dprintf: (machine, descriptor: number, format: number, values: number) =>
    printTo(machine, descriptor + 1, format, values),
  sprintf: printUnbounded,
  vsprintf: printUnbounded,
  snprintf: printInto,
  vsnprintf: printInto,
  puts: (machine, text: number) => putText(machine, STANDARD_OUTPUT, `${readText(machine, text)}\n`),
  fputs: (machine, text: number, file: number) => putText(machine, file, readText(machine, text)),
  putchar: putByte,
  fputc: putByte,
  putc: putByte,
  getchar: takeByte,
  fgetc: takeByte,
  getc: takeByte,
  __belay_peek: (machine, file: number) => fileOf(machine, file).peek(),
  ungetc(machine, character: number, file: number) {
    if (character !== EOF) fileOf(machine, file).putBack(character & 0xff);
    return character;
  },
  fgets(machine, buffer: number, roomBytes: number, file: number) {
    const input = fileOf(machine, file);
    let line = '';
    while (line.length < roomBytes - 1 && !line.endsWith('\n') && input.peek() !== EOF) {
      line += String.fromCharCode(input.take());
    }
    if (line === '') return 0;
    writeText(machine, buffer, line);
    return buffer;
  },
  perror(machine, prefixAddress: number) {
    const prefix = prefixAddress ? readText(machine, prefixAddress) : '';
    putText(machine, STANDARD_ERROR, `${prefix && `${prefix}: `}${describeError(machine)}\n`);
  },

  fopen: openStream,
  fdopen: (machine, descriptor: number) =>
    (descriptorsOf(machine)[descriptor] ? descriptor : failWith(machine, 'EBADF')) + 1,
  freopen(machine, path: number, mode: number, file: number) {
    const opened = openStream(machine, path, mode);
    if (opened === 0) return 0;
    closeDescriptor(machine, file - 1);
    const files = descriptorsOf(machine);
    [files[opened - 1], files[file - 1]] = [undefined, files[opened - 1]];
    return file;
  },
  fclose: (machine, file: number) => closeDescriptor(machine, file - 1),
  // Writes are never held back.
  fflush: () => 0,
  fread(machine, buffer: number, itemBytes: Int64, count: Int64, file: number) {
    const doneBytes = fileOf(machine, file).readInto(buffer, Number(itemBytes) * Number(count));
    return doneBytes && Math.floor(doneBytes / Number(itemBytes));
  },
  fwrite(machine, buffer: number, itemBytes: Int64, count: Int64, file: number) {
    const bytes = readBytes(machine, buffer, Number(itemBytes) * Number(count));
    return bytes.length > 0 && fileOf(machine, file).write(bytes) ? count : 0;
  },
  fseek: (machine, file: number, offsetBytes: Int64, origin: number) =>
    Math.min(fileOf(machine, file).seek(Number(offsetBytes), origin), 0),
  ftell: (machine, file: number) => fileOf(machine, file).positionBytes,
  feof: (machine, file: number) => Number(fileOf(machine, file).isAtEnd),
  ferror: (machine, file: number) => Number(fileOf(machine, file).hasError),
  clearerr(machine, file: number) {
    Object.assign(fileOf(machine, file), { isAtEnd: false, hasError: false });
  },
  fileno: (_, file: number) => file - 1,
};
