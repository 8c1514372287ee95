// Serves the manual beside the playground, as pages made from the Markdown of this clone.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { marked } from 'marked';
import type { Plugin } from 'vite';

const ROOT = new URL('../../', import.meta.url);

/** The manual's own styles come after those of the playground. */
const STYLES = ['style.css', 'manual.css'];

export function manual(): Plugin {
  return {
    name: 'manual',
    transformIndexHtml: {
      order: 'pre',
      handler: (page) => page.replace('%VERSION%', JSON.parse(textOf('package.json')).version),
    },
    configureServer(server) {
      server.middlewares.use('/manual', ({ url = '' }, response, next) => {
        const source = filesFrom('README.md').get(url.slice(1));
        if (source === undefined) return next();
        const type = url.endsWith('.html') ? 'text/html' : url.endsWith('.svg') ? 'image/svg+xml' : undefined;
        if (type) response.setHeader('Content-Type', type);
        response.end(source);
      });
    },
    generateBundle() {
      for (const [name, source] of filesFrom('README.md'))
        this.emitFile({ type: 'asset', fileName: `manual/${name}`, source });
    },
  };
}

function textOf(path: string): string {
  return readFileSync(new URL(path, ROOT), 'utf8');
}

function isPicture(path: string): boolean {
  return /\.(png|svg)$/.test(path);
}

function servedName(path: string): string {
  return isPicture(path) ? path : `${path.replace(/\.md$/, '')}.html`;
}

/** A file and all that its links lead to, by the names under which they are served. */
function filesFrom(path: string, files = new Map<string, string | Buffer>()): Map<string, string | Buffer> {
  const name = servedName(path);
  if (files.has(name)) return files;
  if (isPicture(path)) return files.set(name, readFileSync(new URL(path, ROOT)));
  files.set(name, '');
  const markdown = path.endsWith('.md') ? textOf(path) : `# ${path}\n\n~~~~\n${textOf(path)}\n~~~~`;
  const body = (marked.parse(markdown) as string)
    .replace(/<(h\d)>(.*?)<\/\1>/g, (_, tag, title) => `<${tag} id="${anchorOf(title)}">${title}</${tag}>`)
    .replace(/ (href|src)="(?!\w+:)([^"#]+)(#[^"]*)?"/g, (_, attribute, link, anchor = '') => {
      const target = posix.join(posix.dirname(path), link);
      const file = new URL(target, ROOT);
      if (!existsSync(file) || !statSync(file).isFile()) return ''; // a folder has no page
      filesFrom(target, files);
      return ` ${attribute}="${servedName(link)}${anchor}"`;
    });
  return files.set(name, pageOf(path, body));
}

/** The anchor that GitHub gives a heading, since the links are written for that. */
function anchorOf(title: string): string {
  return title
    .toLowerCase()
    .replace(/<.*?>|&.*?;|[^\p{L}\d _-]/gu, '')
    .replaceAll(' ', '-');
}

function pageOf(path: string, body: string): string {
  const up = '../'.repeat(path.split('/').length);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8" />
<meta name="viewport" content="width=device-width, initial-scale=1" />
<title>simplicial-cone: ${path}</title>
<link rel="icon" href="data:," />
<style>${STYLES.map((name) => textOf(`examples/playground/${name}`)).join('')}</style>
<nav><a href="${up}">Playground</a> <a href="${up}manual/README.html">Overview</a></nav>
<main>${body}</main>
</html>`;
}
