// SQLite over a source that is read in pieces.
//
// SQLite reads synchronously, and a source does not. So a read of a block that is not at hand fails the query, which is
// run again once the block has been fetched. Every query is therefore short, or can go on from its last row.

import type { Database as Connection, Sqlite3Static, SqlValue } from '@sqlite.org/sqlite-wasm';
import { lazy } from '../../runtime/library.js';
import { compileEmbedded } from '../compression/embedded.js';
import { Cursor } from '../cursor.js';
import { cutShort, damaged } from '../errors.js';
import type { CheckedSource } from './source.js';

/** The largest page, so that no page lies in two blocks. */
const BLOCK_BYTES = 2 ** 16;
/** Between queries, this many blocks may stay in memory. */
const KEPT_BLOCKS = 64;
const HEADER_BYTES = 100;
const FILE_SYSTEM = 'edgel';

/** The blocks of a database that are at hand. */
class Blocks {
  /** Where a read last failed. */
  missed?: number;
  private readonly blocks = new Map<number, Uint8Array>();

  /** `size` is what the header claims, if that is more: SQLite would refuse all of a file that is cut short. */
  constructor(
    readonly source: CheckedSource,
    readonly size: number,
  ) {}

  read(offset: number, length: number): Uint8Array | undefined {
    const start = offset % BLOCK_BYTES;
    const bytes = this.blocks.get(offset - start)?.subarray(start, start + length);
    if (bytes?.length === length) return bytes;
    this.missed = offset;
    return undefined;
  }

  /** A block that follows one at hand is taken for the rest of a value of `length` bytes, which is fetched at once. */
  async fetch(offset: number, length: number): Promise<void> {
    const start = offset - (offset % BLOCK_BYTES);
    if (this.blocks.has(start) || offset >= this.source.size) throw cutShort(this.source.file);
    this.source.checkLength(this.blocks.size * BLOCK_BYTES);
    const wanted = this.blocks.has(start - BLOCK_BYTES) ? length : 1;
    const end = Math.min(Math.ceil((offset + wanted) / BLOCK_BYTES) * BLOCK_BYTES, this.source.size);
    const bytes = await this.source.read(start, end - start);
    for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
      this.blocks.set(start + at, bytes.subarray(at, at + BLOCK_BYTES));
    }
  }

  trim(): void {
    if (this.blocks.size > KEPT_BLOCKS) this.blocks.clear();
  }
}

/** Gives a function that opens a connection. Its file system has one file, which is immutable and needs no locks. */
const loadSqlite = lazy(async () => {
  const { default: instantiate, binary } = await import('#kernels/vendor/sqlite');
  const module = await compileEmbedded(binary, 'SQLite');
  const { capi, oo1, vfs, wasm } = await new Promise<Sqlite3Static>((resolve, reject) => {
    const instantiateWasm = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) =>
      WebAssembly.instantiate(module, imports).then(receive).catch(reject);
    instantiate({ instantiateWasm }).then(resolve, reject);
  });
  const files = new Map<number, Blocks>();
  let opening: Blocks;
  const io = Object.assign(new capi.sqlite3_io_methods(), { $iVersion: 1 });
  const system = Object.assign(new capi.sqlite3_vfs(), { $iVersion: 1, $szOsFile: wasm.ptrSizeof, $mxPathname: 16 });
  const { SQLITE_OK } = capi;
  const answer = (pointer: number, value: number | bigint, type: 'i8' | 'i32' | 'i64' | '*') => {
    wasm.poke(pointer, value as number, type);
    return SQLITE_OK;
  };
  vfs.installVfs({
    io: {
      struct: io,
      methods: {
        xRead(file, destination, length, offset) {
          const bytes = files.get(file)?.read(Number(offset), length);
          if (bytes) wasm.heap8u().set(bytes, destination);
          return bytes ? SQLITE_OK : capi.SQLITE_IOERR_READ;
        },
        xFileSize: (file, size) => answer(size, BigInt(files.get(file)?.size ?? 0), 'i64'),
        xClose: (file) => (files.delete(file) ? SQLITE_OK : capi.SQLITE_IOERR_CLOSE),
        xLock: () => SQLITE_OK,
        xUnlock: () => SQLITE_OK,
        xFileControl: () => capi.SQLITE_NOTFOUND,
        xDeviceCharacteristics: () => capi.SQLITE_IOCAP_IMMUTABLE,
      },
    },
    vfs: {
      struct: system,
      name: FILE_SYSTEM,
      methods: {
        xOpen(_system, _name, file, flags) {
          if (!(flags & capi.SQLITE_OPEN_MAIN_DB)) return capi.SQLITE_CANTOPEN;
          files.set(file, opening);
          return answer(file, io.pointer as number, '*');
        },
        xAccess: (_system, _name, _flags, exists) => answer(exists, 0, 'i32'),
        xFullPathname: (_system, _name, _length, path) => answer(path, 0, 'i8'),
      },
    },
  });
  return (blocks: Blocks): Connection => {
    opening = blocks;
    return new oo1.DB({ filename: 'bag', flags: 'r', vfs: FILE_SYSTEM });
  };
});

/** A read-only connection, which must be closed. */
export class Database {
  private connection?: Connection;

  private constructor(
    private readonly blocks: Blocks,
    private readonly connect: (blocks: Blocks) => Connection,
  ) {}

  static async open(source: CheckedSource): Promise<Database> {
    const header = new Cursor(await source.read(0, HEADER_BYTES), source.file, 'big');
    const [pageBytes, pages] = [header.at(16).u16(), header.at(28).u32()];
    const size = Math.max(source.size, pages * (pageBytes === 1 ? BLOCK_BYTES : pageBytes));
    return new Database(new Blocks(source, size), await loadSqlite());
  }

  get isCutShort(): boolean {
    return this.blocks.size > this.blocks.source.size;
  }

  /** The first row of a query. `length` is about how many bytes it will read in one run. */
  row(sql: string, values: SqlValue[], length = 1): Promise<SqlValue[] | undefined> {
    return this.run((connection) => connection.selectArray(sql, values), length);
  }

  /** Visits the rows of a table in the order of their `rowid`, which comes before the columns. */
  scan(table: string, columns: string, visit: (row: SqlValue[]) => void): Promise<void> {
    let last: number | bigint = -(2n ** 63n);
    return this.run((connection) => {
      const statement = connection.prepare(`SELECT rowid, ${columns} FROM ${table} WHERE rowid > ? ORDER BY rowid`);
      const start = last;
      try {
        for (statement.bind([last]); statement.step(); ) {
          const row = statement.get([]);
          // Pages that point to each other could give rows for ever.
          if (!((row[0] as number) > last)) throw damaged(this.blocks.source.file, 'its rows are out of order');
          last = row[0] as number;
          visit(row);
        }
      } finally {
        statement.finalize();
        if (last !== start) this.blocks.trim();
      }
    });
  }

  close(): void {
    this.connection?.close();
  }

  private async run<Result>(query: (connection: Connection) => Result, length = 1): Promise<Result> {
    const { blocks } = this;
    blocks.trim();
    for (;;) {
      blocks.missed = undefined;
      try {
        this.connection ??= this.connect(blocks);
        return query(this.connection);
      } catch (error) {
        if (blocks.missed === undefined) throw error;
        await blocks.fetch(blocks.missed, length);
      }
    }
  }
}
