// Moves files over one by one and tells what happened. A file that fails does not stop the others.
import countBy from 'lodash/countBy';
import fs from 'node:fs';
import type { Syntax } from './document';
import { decode } from './encoding';
import { findFiles, replaceFile } from './files';
import { rewrite, type Rewritten } from './rewrite';

export interface MigrateOptions {
  id: string;
  dryRun: boolean;
}

const plural = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

const causes: Record<string, string> = {
  ENOENT: 'There is no such file or folder.',
  EACCES: 'Permission denied. Run this as the owner of the file and its folder.',
  EPERM: 'Permission denied. Run this as the owner of the file and its folder.',
  EROFS: 'The file system is read-only. Migrate the files that it was made from.',
  ENOSPC: 'The disk is full.',
};

function syntaxOf(file: string, text: string): Syntax {
  return /\.json$/i.test(file) || (!/\.ya?ml$/i.test(file) && /^\s*[{[]/.test(text)) ? 'json' : 'yaml';
}

function migrateFile(file: string, { id, dryRun }: MigrateOptions): Omit<Rewritten, 'text'> {
  const { text, encode } = decode(fs.readFileSync(file));
  if (text.trim() === '') {
    return {
      changes: [],
      warnings: [{ line: 1, message: 'This file is empty. If it is an export, export it again.' }],
    };
  }
  // A folder may hold templates and other files that do not parse, and are none of our business.
  if (!/iotdb|sqlType|prefixPath/.test(text)) {
    return { changes: [], warnings: [] };
  }
  const result = rewrite(text, syntaxOf(file, text), id);
  if (result.text !== text && !dryRun) {
    replaceFile(file, encode(result.text));
  }
  return result;
}

/** Returns whether every file could be handled. */
export function migrate(names: string[], options: MigrateOptions, print: (line: string) => void): boolean {
  const total = { files: 0, changed: 0, warnings: 0, failed: 0 };
  const verb = options.dryRun ? 'would change' : 'changed';
  for (const { file, error } of findFiles(names)) {
    total.files++;
    try {
      if (error) {
        throw error;
      }
      const { changes, warnings } = migrateFile(file, options);
      if (changes.length > 0) {
        total.changed++;
        const kinds = Object.entries(countBy(changes)).map(([kind, count]) => plural(count, kind));
        print(`${file}: ${verb} ${kinds.join(', ')}`);
      }
      total.warnings += warnings.length;
      warnings.forEach(({ line, message }) => print(`${file}:${line}: warning: ${message}`));
    } catch (failure) {
      total.failed++;
      const { code = '', message } = failure as NodeJS.ErrnoException;
      print(`${file}: error: ${causes[code] ?? message} Nothing in it was changed.`);
    }
  }
  if (total.files === 0) {
    print('Found no .json, .yaml or .yml file there.');
    return false;
  }
  const summary = `${total.changed} of ${plural(total.files, 'file')}; ${plural(total.warnings, 'warning')}, ${plural(total.failed, 'error')}.`;
  print(options.dryRun ? `Dry run: would change ${summary}` : `Changed ${summary}`);
  return total.failed === 0;
}
