import { pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver-protocol/node';
import type { Folder } from '../../install/support/folder.js';

/** A file that is open in the editor. Nothing here saves it. */
export class Tab {
  readonly #connection;
  readonly #uri;
  #text;
  #version = 1;

  private constructor(connection: lsp.ProtocolConnection, uri: string, text: string) {
    this.#connection = connection;
    this.#uri = uri;
    this.#text = text;
  }

  static async open(connection: lsp.ProtocolConnection, project: Folder, file: string) {
    const [uri, text] = [pathToFileURL(project.resolve(file)).href, project.read(file)];
    const textDocument = { uri, text, languageId: 'typescript', version: 1 };
    await connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument });
    return new Tab(connection, uri, text);
  }

  get text() {
    return this.#text;
  }

  async diagnostics() {
    const textDocument = { uri: this.#uri };
    const report = await this.#connection.sendRequest(lsp.DocumentDiagnosticRequest.type, { textDocument });
    return 'items' in report ? report.items : [];
  }

  /** Each diagnostic as `line:column rule: underlined text`, counting from 1 as the editor shows them. */
  async squiggles() {
    return (await this.diagnostics()).map(({ code, range: { start, end } }) => {
      const underlined = this.#text.slice(this.#offsetOf(start), this.#offsetOf(end));
      return `${String(start.line + 1)}:${String(start.character + 1)} ${String(code)}: ${underlined}`;
    });
  }

  async replace(before: string, after: string) {
    if (!this.#text.includes(before)) throw new Error(`The file has no '${before}'.`);
    await this.#change(this.#text.replace(before, after));
  }

  /** Picks a quick fix from the menu of the first squiggle. The server answers by asking for an edit. */
  async quickFix(title: RegExp) {
    const [diagnostic] = await this.diagnostics();
    if (!diagnostic) throw new Error('The file has no squiggle.');
    const menu = (await this.#connection.sendRequest(lsp.CodeActionRequest.type, {
      textDocument: { uri: this.#uri },
      range: diagnostic.range,
      context: { diagnostics: [diagnostic] },
    })) as lsp.CodeAction[];
    const command = menu.find((action) => title.test(action.title))?.command;
    if (!command) throw new Error(`The menu has only: ${menu.map((action) => action.title).join('; ')}`);

    const requested = new Promise<lsp.WorkspaceEdit>((resolve) => {
      this.#connection.onRequest(lsp.ApplyWorkspaceEditRequest.type, ({ edit }) => {
        resolve(edit);
        return { applied: true };
      });
    });
    await this.#connection.sendRequest(lsp.ExecuteCommandRequest.type, command);
    const { documentChanges = [] } = await requested;
    const change = documentChanges
      .filter((each) => 'edits' in each)
      .find((each) => each.textDocument.uri === this.#uri);
    await this.#apply(change?.edits.filter((edit) => 'newText' in edit) ?? []);
  }

  async #apply(edits: readonly lsp.TextEdit[]) {
    const splice = (text: string, { range, newText }: lsp.TextEdit) =>
      text.slice(0, this.#offsetOf(range.start)) + newText + text.slice(this.#offsetOf(range.end));
    await this.#change(edits.reduceRight(splice, this.#text));
  }

  async #change(text: string) {
    this.#text = text;
    await this.#connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
      textDocument: { uri: this.#uri, version: ++this.#version },
      contentChanges: [{ text }],
    });
  }

  #offsetOf({ line, character }: lsp.Position) {
    const above = this.#text.split('\n').slice(0, line);
    return above.reduce((offset, text) => offset + text.length + 1, character);
  }
}
