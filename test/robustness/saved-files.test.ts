/** Files as editors and other systems save them. */
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { readNpy } from '../../emulator/host/direct/npy';
import { checkFolder, rulesOf, runFolder, writeFolder } from '../project/folder';

/** The only Chinese in these files, with its bytes in GBK. The last ends in the byte of a backslash. */
const GBK = { 掩: '\xd1\xda', 码: '\xc2\xeb', 乗: '\x81\x5c' };

const FORMS: [string, (text: string) => string | Buffer][] = [
  ['a byte order mark', (text) => `\ufeff${text}`],
  ['UTF-16 LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le')],
  [
    'GBK',
    (text) =>
      Buffer.from(
        text.replace(/[掩码乗]/g, (character) => GBK[character]),
        'latin1',
      ),
  ],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['mixed line ends', (text) => text.replace(/\n(.*\n)/g, '\r\n$1')],
  ['trailing spaces', (text) => text.replaceAll('\n', ' \t \n')],
  ['trailing spaces and CRLF', (text) => text.replaceAll('\n', '  \r\n')],
  ['tabs', (text) => text.replace(/^ /gm, '\t')],
  ['no final newline', (text) => text.trimEnd()],
];

const SOURCE = String.raw`#include <cstdio>
#include "掩码.h"
#define SUM(a, b) \
 ((a) + (b))
int main() { // 乗
 printf("掩码 %d\n", SUM(BASE, EXTRA));
 /* 掩码 */ return 1 / (BASE - 40);
}
`;
const FILES = {
  'main.asc': SOURCE,
  '掩码.h': '#ifndef GUARD\n#define GUARD\n#define BASE 40\n#endif\n',
  'belay.json': '{\n "defines": ["EXTRA=2"],\n "includePaths": ["掩码"]\n}\n',
};
const table = (rank: number): string =>
  `${JSON.stringify(
    {
      status: 'completed',
      version: '1.0',
      server_count: '1',
      server_list: [{ server_id: '掩码', device: [{ device_id: '0', rank_id: `${rank}` }] }],
    },
    undefined,
    1,
  )}\n`;

describe.each(FORMS)('with %s', (_, save) => {
  it('sources and belay.json give the same output, and a finding at the same place', () => {
    const saved = Object.entries(FILES).map(([name, text]) => [name, save(text)]);
    expect(runFolder(writeFolder(Object.fromEntries(saved)))).toMatchObject({
      stdout: '掩码 42\n',
      findings: [{ rule: 'divide-by-zero', line: 7, column: ' /* 掩码 */ return '.length + 1 }],
    });
  });

  it('a rank table is judged by what it says', () => {
    const folder = writeFolder({ 'rank_table.json': save(table(0)), 'bad_rank_table.json': save(table(3)) });
    expect(checkFolder(folder, 'rank_table.json')).toEqual([]);
    expect(checkFolder(folder, 'bad_rank_table.json')).toMatchObject([
      { message: expect.not.stringContaining('JSON') },
    ]);
  });
});

it('columns count UTF-16 units after an emoji', () => {
  const before = 'const char* face = "😀"; int x = ';
  expect(checkFolder(writeFolder({ 'main.asc': `${before}missing;` }))).toMatchObject([{ column: before.length + 1 }]);
});

it('paths may hold spaces and Chinese, and an include may use backslashes', () => {
  const folder = writeFolder({
    '我的 算子/main.asc': '#include <cstdio>\n#include "公共 头文件\\n.h"\nint main() { printf("%d", N); }',
    '我的 算子/公共 头文件/n.h': '#define N 7',
  });
  expect(runFolder(folder, { paths: ['我的 算子'] })).toEqual({ stdout: '7', findings: [] });
});

it.runIf(process.platform !== 'win32')(
  'dead and circular links are passed over, and a backslash is part of a name',
  () => {
    const folder = writeFolder({ 'a\\b.asc': '#include "dead.h"\nint main() {}' });
    for (const name of ['dead.h', 'dead.asc', 'CMakeLists.txt']) symlinkSync('nowhere', path.join(folder, name));
    symlinkSync('.', path.join(folder, 'loop'));
    symlinkSync('self.asc', path.join(folder, 'self.asc'));
    const findings = checkFolder(folder);
    expect([rulesOf(findings), path.basename(findings[0].file)]).toEqual([['include'], 'a\\b.asc']);
  },
);

describe('the int16 matrix [[1, 2, 3], [4, 5, 258]] loads from a .npy file', () => {
  const layouts = [1, 2, 3].flatMap((version) =>
    ['<', '>'].flatMap((order) => ['False', 'True'].map((isFortran) => [version, order, isFortran] as const)),
  );
  it.each(layouts)('of version %i, with byte order %s and fortran_order %s', (version, order, isFortran) => {
    const header = `{'descr': '${order}i2', 'fortran_order': ${isFortran}, 'shape': (2, 3), }\n`;
    const length = Buffer.alloc(version === 1 ? 2 : 4);
    length.writeUInt16LE(header.length);
    const data = Buffer.from(
      Int16Array.from(isFortran === 'True' ? [1, 4, 2, 5, 3, 258] : [1, 2, 3, 4, 5, 258]).buffer,
    );
    const parts = [Buffer.from('\x93NUMPY', 'latin1'), Buffer.of(version, 0), length, Buffer.from(header)];
    const { layout, bytes } = readNpy('x.npy', Buffer.concat([...parts, order === '>' ? data.swap16() : data]));
    expect([layout.shape, [...bytes]]).toEqual([
      [2, 3],
      [1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 2, 1],
    ]);
  });
});
