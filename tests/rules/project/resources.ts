// No contract types are imported here, as in a project that has just added the plugin.
export declare class Conn {
  query(sql: string): Promise<string>;
  close(): void;
  [Symbol.dispose](): void;
}
export declare function connect(): Conn;
export declare function watch(path: string): { dispose(): void };
export declare function createLock(): Promise<AsyncDisposable>;
