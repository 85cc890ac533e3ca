import { angular } from './angular.js';
import { asyncMutex } from './async-mutex.js';
import { commandLine } from './command-line.js';
import { dom } from './dom.js';
import { drizzle } from './drizzle.js';
import { ecmascript } from './ecmascript.js';
import { emitters } from './emitters.js';
import { emscripten } from './emscripten.js';
import { fastify } from './fastify.js';
import { ioredis } from './ioredis.js';
import { knex } from './knex.js';
import { kysely } from './kysely.js';
import { lifecycles } from './lifecycles.js';
import { lumino } from './lumino.js';
import type { Model } from './model.js';
import { mongodb } from './mongodb.js';
import { mysql2 } from './mysql2.js';
import { node } from './node.js';
import { opentelemetry } from './opentelemetry.js';
import { pg } from './pg.js';
import { pgPromise } from './pg-promise.js';
import { playwright } from './playwright.js';
import { prisma } from './prisma.js';
import { puppeteer } from './puppeteer.js';
import { react } from './react.js';
import { rxjs } from './rxjs.js';
import { solid } from './solid.js';
import { svelte } from './svelte.js';
import { tensorflow } from './tensorflow.js';
import { testRunners } from './test-runners.js';
import { three } from './three.js';
import { vscode } from './vscode.js';
import { vue } from './vue.js';
import { wasmBindgen } from './wasm-bindgen.js';
import { web } from './web.js';
import { ws } from './ws.js';

/** Every shipped model. */
export const libraries: readonly Model[] = [
  angular,
  asyncMutex,
  commandLine,
  dom,
  drizzle,
  ecmascript,
  emitters,
  emscripten,
  fastify,
  ioredis,
  knex,
  kysely,
  lifecycles,
  lumino,
  mongodb,
  mysql2,
  node,
  opentelemetry,
  pg,
  pgPromise,
  playwright,
  prisma,
  puppeteer,
  react,
  rxjs,
  solid,
  svelte,
  tensorflow,
  testRunners,
  three,
  vscode,
  vue,
  wasmBindgen,
  web,
  ws,
].flat();
