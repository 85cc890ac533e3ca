// The server of VS Code's ESLint extension, with the settings that the extension sends by default.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver-protocol/node';
import type { Folder } from '../../install/support/folder.js';

const SETTINGS = {
  validate: 'on',
  run: 'onType',
  packageManager: 'npm',
  nodePath: null,
  options: {},
  experimental: {},
  onIgnoredFiles: 'off',
  problems: { shortenToSingleLine: false },
  rulesCustomizations: [],
  codeAction: { disableRuleComment: { enable: true, location: 'separateLine' }, showDocumentation: { enable: true } },
  codeActionOnSave: { mode: 'all' },
};

export interface Server {
  readonly connection: lsp.ProtocolConnection;
  readonly stop: () => Promise<void>;
}

export async function startServer(project: Folder): Promise<Server> {
  const program = project.installed('vscode-langservers-extracted/bin/vscode-eslint-language-server');
  const child = spawn(process.execPath, [program, '--stdio'], {
    cwd: project.root,
    // Where `CI` is set, typescript-eslint assumes that no file changes while it runs.
    env: { ...process.env, CI: undefined },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const connection = lsp.createProtocolConnection(child.stdout, child.stdin);
  // Disposing of the connection rejects the requests that a server which has crashed would never answer.
  const exited = once(child, 'exit').then(() => {
    connection.dispose();
  });

  const workspaceFolder = { name: 'project', uri: pathToFileURL(project.root).href };
  connection.onRequest(lsp.ConfigurationRequest.type, ({ items }) =>
    items.map(() => ({ ...SETTINGS, workspaceFolder })),
  );
  connection.onRequest(lsp.RegistrationRequest.type, () => undefined);
  connection.onNotification(lsp.LogMessageNotification.type, ({ type, message }) => {
    if (type === lsp.MessageType.Error) console.error(message);
  });
  connection.listen();

  await connection.sendRequest(lsp.InitializeRequest.type, {
    processId: process.pid,
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- the protocol still requires it
    rootUri: null,
    workspaceFolders: [workspaceFolder],
    capabilities: { workspace: { applyEdit: true, configuration: true }, textDocument: { diagnostic: {} } },
  });
  await connection.sendNotification(lsp.InitializedNotification.type, {});

  return {
    connection,
    async stop() {
      child.kill();
      await exited;
    },
  };
}
