import { DatabaseSync } from 'node:sqlite';
import type { Borrowed } from 'eslint-plugin-ownership/types';

function countRows(db: Borrowed<DatabaseSync>): number {
  const count = db.prepare('SELECT path FROM logs').all().length;
  // Bug: the database is only lent, and its owner goes on to use it.
  db.close();
  return count;
}

/** Notes which logs have been archived, and which have failed. */
export class Catalogue {
  readonly #archived = new DatabaseSync('archived.db');
  // Bug: the teardown closes only the other database.
  readonly #failed = new DatabaseSync('failed.db');

  constructor() {
    this.#archived.exec('CREATE TABLE IF NOT EXISTS logs (path TEXT, size INTEGER)');
    this.#failed.exec('CREATE TABLE IF NOT EXISTS logs (path TEXT, reason TEXT)');
  }

  get size(): number {
    return countRows(this.#archived);
  }

  noteArchived(path: string, size: number): void {
    this.#archived.prepare('INSERT INTO logs VALUES (?, ?)').run(path, size);
  }

  noteFailed(path: string, reason: string): void {
    this.#failed.prepare('INSERT INTO logs VALUES (?, ?)').run(path, reason);
  }

  [Symbol.dispose](): void {
    this.#archived.close();
  }
}
