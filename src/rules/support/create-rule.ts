import type { TSESLint } from '@typescript-eslint/utils';
import type { Finding, FindingOf, Kind } from '../../analysis/core/findings.js';
import { WORK_LIMIT } from '../../analysis/project.js';
import { pageOf } from '../../manifest.js';
import { isExhaustion } from '../../utils/budget.js';
import type { ts } from '../../utils/typescript.js';
import { endRun, lacksTypes, runOf, type LintedFile } from './run.js';

export interface Repair<Id extends string> {
  readonly messageId: Id;
  readonly data?: Readonly<Record<string, string>> | undefined;
  readonly fix: TSESLint.RuleFix;
}

/** How one finding is shown. Every message may use `{{name}}` for the value and `{{line}}` for the other place. */
export interface Wording<Id extends string> {
  readonly messageId: Id;
  readonly data?: Readonly<Record<string, string | undefined>>;
  /** What to underline, if not the finding's own node. */
  readonly at?: ts.Node | undefined;
}

interface Definition<Id extends string, Own extends Kind> {
  readonly name: string;
  readonly description: string;
  readonly type?: 'suggestion';
  readonly hasSuggestions?: true;
  readonly messages: Readonly<Record<Id, string>>;
  readonly kinds: readonly Own[];
  /** Findings that only this rule wants, which are not worth looking for while it is off. */
  readonly find?: (file: LintedFile) => Finding[];
  /** The suggestions, best first. One that would be wrong for this code is missing. */
  readonly repair?: (finding: FindingOf<Own>, file: LintedFile) => readonly (Repair<NoInfer<Id>> | undefined)[];
  readonly word: (
    finding: FindingOf<Own>,
    file: LintedFile,
    repairs: readonly Repair<NoInfer<Id>>[],
  ) => Wording<NoInfer<Id>>;
}

/** Problems of the whole analysis. One rule reports them for all. */
const NOTICES = {
  needsTypes:
    "The ownership rules need type information. Set 'languageOptions.parserOptions.projectService' to true for this file, with typescript-eslint's parser.",
  notChecked: `This code was not checked for ownership: it nests too deeply or takes more than ${WORK_LIMIT.toLocaleString('en-US')} steps to analyse. Split it into smaller functions.`,
  failed: '{{outcome}}, because of a fault in eslint-plugin-ownership: {{error}}',
};

type Notice = keyof typeof NOTICES;

const UNCHECKED = 'This code was not checked for ownership';
const UNREPAIRED = 'No repair is offered here';

const TOP = { line: 1, column: 0 };

const SPOKESMAN = 'require-dispose';

export type Rule = TSESLint.RuleModule<string, [], { requiresTypeChecking: true }>;

function reportUnchecked(context: Readonly<TSESLint.RuleContext<Notice, []>>, { findings, source }: LintedFile): void {
  for (const finding of findings) {
    const loc = finding.kind === 'not-checked' ? source.locate(finding.at) : undefined;
    if (!loc || finding.kind !== 'not-checked') continue;
    const { error } = finding;
    if (!(error instanceof Error)) context.report({ loc, messageId: 'notChecked' });
    else context.report({ loc, messageId: 'failed', data: { outcome: UNCHECKED, error: error.message } });
  }
}

/** Repairs and matters of style are extras. Code that is too deep for them goes without, and a fault in them is reported. */
function orNone<Item>(compute: () => readonly Item[] | undefined, onFault: (error: string) => void): readonly Item[] {
  try {
    return compute() ?? [];
  } catch (error) {
    if (!isExhaustion(error)) onFault(error instanceof Error ? error.message : String(error));
    return [];
  }
}

export function createRule<Id extends string, Own extends Kind>(definition: Definition<Id, Own>): Rule {
  const { name, description, type = 'problem', hasSuggestions, messages, kinds, find, repair, word } = definition;
  const isOwn = (finding: Finding): finding is Finding & FindingOf<Own> =>
    (kinds as readonly Kind[]).includes(finding.kind);

  function report(
    context: Readonly<TSESLint.RuleContext<Id | Notice, []>>,
    file: LintedFile,
    finding: Finding & FindingOf<Own>,
  ): void {
    const { source } = file;
    const onFault = (error: string): void => {
      const loc = source.locate(finding.at) ?? TOP;
      context.report({ loc, messageId: 'failed', data: { outcome: UNREPAIRED, error } });
    };
    const repairs = orNone(() => repair?.(finding, file), onFault).filter((each) => each !== undefined);
    const { messageId, data: extra, at = finding.at } = word(finding, file, repairs);
    const loc = 'range' in finding ? source.locate(at, finding.range) : source.locate(at);
    const data = { name: source.nameOf(finding.subject), line: source.lineOf(finding.other, at), ...extra };
    const suggest = repairs.map((each) => ({ messageId: each.messageId, data: each.data, fix: () => each.fix }));
    if (loc) context.report({ loc, messageId, data, suggest });
  }

  return {
    meta: {
      type,
      docs: { description, url: pageOf(name), requiresTypeChecking: true },
      hasSuggestions,
      messages: { ...messages, ...NOTICES },
      schema: [],
    },
    create(context) {
      const run = runOf(context);
      run.rules.push(name);
      return {
        'Program:exit'() {
          endRun(context);
          const isSpokesman = name === (run.rules.includes(SPOKESMAN) ? SPOKESMAN : run.rules[0]);
          const file = run.file();
          if (isSpokesman && lacksTypes(context)) context.report({ loc: TOP, messageId: 'needsTypes' });
          if (!file) return;
          const onFault = (error: string): void => {
            context.report({ loc: TOP, messageId: 'failed', data: { outcome: UNCHECKED, error } });
          };
          const findings = find ? orNone(() => find(file), onFault) : file.findings;
          for (const finding of findings) if (isOwn(finding)) report(context, file, finding);
          if (isSpokesman) reportUnchecked(context, file);
        },
      };
    },
  };
}
