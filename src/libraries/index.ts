import { amqplib } from './amqplib.js';
import { angular } from './angular.js';
import { asyncMutex } from './async-mutex.js';
import { betterSqlite3 } from './better-sqlite3.js';
import { bullmq } from './bullmq.js';
import { chartJs } from './chart-js.js';
import { chokidar } from './chokidar.js';
import { commandLine } from './command-line.js';
import { dom } from './dom.js';
import { drizzle } from './drizzle.js';
import { ecmascript } from './ecmascript.js';
import { emitters } from './emitters.js';
import { emscripten } from './emscripten.js';
import { execa } from './execa.js';
import { fastify } from './fastify.js';
import { graphics } from './graphics.js';
import { ioredis } from './ioredis.js';
import { kafkajs } from './kafkajs.js';
import { knex } from './knex.js';
import { kysely } from './kysely.js';
import { lifecycles } from './lifecycles.js';
import { lodash } from './lodash.js';
import { lumino } from './lumino.js';
import type { Model } from './model.js';
import { monacoEditor } from './monaco.js';
import { mongodb } from './mongodb.js';
import { mysql2 } from './mysql2.js';
import { node } from './node.js';
import { nodeStreams } from './node-streams.js';
import { opentelemetry } from './opentelemetry.js';
import { pdfjs } from './pdfjs.js';
import { pg } from './pg.js';
import { pgPromise } from './pg-promise.js';
import { playwright } from './playwright.js';
import { postgres } from './postgres.js';
import { prisma } from './prisma.js';
import { properLockfile } from './proper-lockfile.js';
import { puppeteer } from './puppeteer.js';
import { react } from './react.js';
import { redis } from './redis.js';
import { rxjs } from './rxjs.js';
import { sequelize } from './sequelize.js';
import { solid } from './solid.js';
import { storage } from './storage.js';
import { svelte } from './svelte.js';
import { tensorflow } from './tensorflow.js';
import { testRunners } from './test-runners.js';
import { three } from './three.js';
import { tmp } from './tmp.js';
import { typeorm } from './typeorm.js';
import { undici } from './undici.js';
import { vscode } from './vscode.js';
import { vue } from './vue.js';
import { wasmBindgen } from './wasm-bindgen.js';
import { web } from './web.js';
import { ws } from './ws.js';

/** Every shipped model. */
export const libraries: readonly Model[] = [
  amqplib,
  angular,
  asyncMutex,
  betterSqlite3,
  bullmq,
  chartJs,
  chokidar,
  commandLine,
  dom,
  drizzle,
  ecmascript,
  emitters,
  emscripten,
  execa,
  fastify,
  graphics,
  ioredis,
  kafkajs,
  knex,
  kysely,
  lifecycles,
  lodash,
  lumino,
  monacoEditor,
  mongodb,
  mysql2,
  node,
  nodeStreams,
  opentelemetry,
  pdfjs,
  pg,
  pgPromise,
  playwright,
  postgres,
  prisma,
  properLockfile,
  puppeteer,
  react,
  redis,
  rxjs,
  sequelize,
  solid,
  storage,
  svelte,
  tensorflow,
  testRunners,
  three,
  tmp,
  typeorm,
  undici,
  vscode,
  vue,
  wasmBindgen,
  web,
  ws,
].flat();
