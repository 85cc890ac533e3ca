// Runs the examples of the README and the manual, and follows their links.
//
// A line that must be reported ends in `// Reported: RULE`. A first line such as `// width.ts` names the file. A `js`
// block is an example only if it marks a report. After the language, `strict` picks that preset, and `models` marks a
// config object whose settings apply to the examples of its page.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { readSettings } from '../src/contracts/settings.js';
import { reported } from './support/markers.js';
import { Project } from './support/project.js';

const ROOT = path.join(import.meta.dirname, '..');
/** Where an example can import a real framework. */
const WITH_LIBRARIES = path.join(ROOT, 'tests/libraries/fixtures');
const BLOCK = /^```(\w+) ?(\w*)\n(.*?)^```/gms;

function read(file: string) {
  return readFileSync(path.join(ROOT, file), 'utf8');
}

function pagesIn(folder: string) {
  return readdirSync(path.join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => path.join(folder, name));
}

function blocksOf(page: string) {
  return [...read(page).matchAll(BLOCK)].map(({ 1: language = '', 2: flag, 3: code = '' }, index) => {
    const name = /^\/\/ (\S+\.[jt]s)\n/.exec(code)?.[1] ?? `example-${String(index + 1)}.${language}`;
    return { page, language, flag, code, file: path.join(path.basename(page, '.md'), name) };
  });
}

function marked(code: string) {
  return code.split('\n').flatMap((line, index) => {
    const rule = /\/\/ Reported: (.*)/.exec(line)?.[1];
    return rule ? [`${String(index + 1)} ${rule}`] : [];
  });
}

async function settingsOf(page: string) {
  const code = blocksOf(page).find(({ flag }) => flag === 'models')?.code;
  if (!code) return undefined;
  const module = (await import(`data:text/javascript;base64,${Buffer.from(code).toString('base64')}`)) as {
    default: { settings: { ownership: unknown } };
  };
  return module.default.settings.ownership;
}

function proseOf(page: string) {
  return read(page).replace(BLOCK, '');
}

function anchorsOf(page: string) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title = '']) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

const manual = ['README.md', ...pagesIn('docs')];
const examples = manual
  .flatMap(blocksOf)
  .filter(({ language, code }) => language === 'ts' || (language === 'js' && marked(code).length > 0));
const project = new Project(Object.fromEntries(examples.map(({ file, code }) => [file, code])), WITH_LIBRARIES);

test.each(examples)('$file compiles, and is reported as marked', async ({ page, file, code, flag }) => {
  expect(project.typeErrors(file)).toEqual([]);
  const preset = flag === 'strict' ? 'strict' : 'recommended';
  const isInstalled = file.includes('node_modules');
  const messages = isInstalled ? [] : project.lint(file, { preset, settings: await settingsOf(page) });
  expect(reported(messages)).toEqual(marked(code));
});

test('an example of `strict` is silent in `recommended`', () => {
  const strict = examples.filter(({ flag }) => flag === 'strict');
  expect(strict).not.toEqual([]);
  expect(strict.flatMap(({ file }) => project.lint(file))).toEqual([]);
});

describe('the README', () => {
  test('shows the first report as ESLint prints it', () => {
    const printed = project
      .lint('README/width.ts')
      .map(({ line, column, message }) => `${String(line)}:${String(column)}  error  ${message.replace(/\.$/, '')}\n`);
    expect(printed).toEqual([blocksOf('README.md').find(({ language }) => language === 'text')?.code]);
  });

  test.each(pagesIn('docs'))('lists %s', (page) => {
    expect(read('README.md')).toContain(`](${page})`);
  });
});

describe('the page on models', () => {
  const page = 'docs/models.md';

  test('has valid models, without which its example is silent', async () => {
    const settings = await settingsOf(page);
    expect(settings).toHaveProperty('models');
    expect(() => readSettings(settings, ROOT)).not.toThrow();
    const users = examples.filter((each) => each.page === page && marked(each.code).length > 0);
    expect(users.flatMap(({ file }) => project.lint(file))).toEqual([]);
  });

  test('names every key and value of the format', () => {
    const format = read('src/libraries/model.ts').replace(/\/\*\*.*?\*\/|\/\/[^\n]*/gs, '');
    const words = [...format.matchAll(/'([\w-]+)'|readonly (\w+)\??:/g)].map(([, value, key]) => value ?? key ?? '');
    const isNamed = (word: string) => new RegExp(`\`(\\{ |')?${word}[\`:']`).test(proseOf(page));
    expect(words.filter((word) => !isNamed(word))).toEqual([]);
  });

  test('names every shipped library', () => {
    const libraries = readdirSync(path.join(ROOT, 'src/libraries'))
      .map((file) => path.basename(file, '.ts'))
      .filter((name) => !['index', 'model', 'names', 'specifiers'].includes(name));
    expect(libraries.filter((name) => !proseOf(page).includes(`\`${name}\``))).toEqual([]);
  });
});

test.each([...manual, ...pagesIn('docs/rules')])('the links of %s resolve', (page) => {
  const links = [...proseOf(page).matchAll(/\]\((?!\w+:)([^)]+)\)/g)].map(([, link = '']) => link);
  const resolves = (link: string) => {
    const [file, anchor] = link.split('#');
    const target = file ? path.join(path.dirname(page), file) : page;
    return existsSync(path.join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
  };
  expect(links.filter((link) => !resolves(link))).toEqual([]);
});
