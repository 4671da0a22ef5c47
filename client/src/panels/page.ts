import { randomUUID } from 'node:crypto';

export interface PageSources {
  /** The origin that the editor serves the extension's files from. */
  cspSource: string;
  script: string;
  style: string;
}

/** A webview's page. It can run its one script and load its styles and icons, and nothing else. */
export function webviewPage(title: string, { cspSource, script, style }: PageSources): string {
  const nonce = randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${cspSource}; font-src ${cspSource}; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>${title}</title>
    <link rel="stylesheet" href="${style}">
  </head>
  <body>
    <script nonce="${nonce}" src="${script}"></script>
  </body>
</html>`;
}
