import { posix, win32 } from 'node:path';
import { expect, test } from 'vitest';
import { isPath, storedPath } from './dll-paths.js';

test.each([
  ['C:\\app\\bindings\\player', 'C:\\app\\vendor\\Player.dll', '../../vendor/Player.dll'],
  ['c:\\App\\bindings\\player', 'C:\\app\\bindings\\player\\Player.dll', './Player.dll'],
  ['C:\\app\\bindings\\player', 'D:\\sdk\\Player.dll', 'D:/sdk/Player.dll'],
  ['C:\\app\\bindings\\player', '\\\\server\\share\\Player.dll', '//server/share/Player.dll'],
  ['\\\\server\\one\\player', '\\\\server\\two\\Player.dll', '//server/two/Player.dll'],
])('on Windows, a binding in %s stores %s as %s', (binding, dll, stored) => {
  expect(storedPath(binding, dll, win32)).toBe(stored);
});

test('on Linux, the stored path is always relative', () => {
  expect(storedPath('/app/bindings/player', '/opt/Player.dll', posix)).toBe('../../../opt/Player.dll');
});

test('a slash of either kind, or a drive, makes a name a path', () => {
  expect(['a/b', 'a\\b.dll', 'C:b.dll', 'kernel32', 'b.dll'].map(isPath)).toEqual([true, true, true, false, false]);
});
