import { execFile } from 'node:child_process';

export interface Outcome {
  readonly succeeded: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

export type Command = readonly [program: string, ...parameters: string[]];

/** The compiler makes much short-lived garbage, and npm's extras only cost time. */
const COMMON = {
  NO_COLOR: '1',
  NODE_OPTIONS: '--max-semi-space-size=64',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

export function attempt([program, ...parameters]: Command, cwd: string, variables: NodeJS.ProcessEnv = {}) {
  const options = { cwd, env: { ...process.env, ...COMMON, ...variables }, maxBuffer: Infinity };
  return new Promise<Outcome>((resolve) => {
    execFile(program, parameters, options, (error, stdout, stderr) => {
      resolve({ succeeded: !error, stdout, stderr: stderr || (error?.message ?? '') });
    });
  });
}

/** What a command that must succeed prints. */
export async function run(command: Command, cwd: string) {
  const { succeeded, stdout, stderr } = await attempt(command, cwd);
  if (!succeeded) throw new Error(`'${command.join(' ')}' failed in ${cwd}:\n${stdout}${stderr}`);
  return stdout;
}
