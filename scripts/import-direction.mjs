import { dirname, relative, resolve, sep } from 'node:path';
import { PROJECT } from './project.mjs';

/**
 * Gives the start of `path` that `pattern` matches, if it does. A `*` stands for one name.
 *
 * @param {string} path
 * @param {string} pattern
 */
function matchedPart(path, pattern) {
  const wanted = pattern.split('/');
  const names = path.split('/').slice(0, wanted.length);
  const matches = wanted.every((name, at) => name === names[at] || (name === '*' && at in names));
  return matches ? names.join('/') : undefined;
}

/**
 * An ESLint rule that denies every import within the project that is not listed. It resolves each
 * path, because the text of a relative import does not say where it leads.
 *
 * @param {Record<string, string[]>} layers What each folder may import besides itself. With a `*`,
 *   each folder that matches is a layer of its own. A file is in the innermost layer that holds it.
 * @returns {import('eslint').Rule.RuleModule}
 */
export function importDirection(layers) {
  const depth = (/** @type {string} */ pattern) => pattern.split('/').length;
  const innermostFirst = Object.keys(layers).sort((a, b) => depth(b) - depth(a));
  /** @param {string} file */
  const inProject = (file) => relative(PROJECT, file).replaceAll(sep, '/');
  /** @param {string} file */
  const layerOf = (file) => {
    for (const pattern of innermostFirst) {
      const folder = matchedPart(dirname(file), pattern);
      if (folder !== undefined) return { folder, allowed: layers[pattern] ?? [] };
    }
    return { folder: file, allowed: [] };
  };

  return {
    meta: { type: 'problem', messages: { wrongWay: '{{from}} must not import {{target}}.' } },
    create(context) {
      const { folder: from, allowed } = layerOf(inProject(context.filename));

      /** @param {import('estree').Node & { source?: import('estree').Node | null }} node */
      const check = (node) => {
        const specifier = node.source?.type === 'Literal' ? String(node.source.value) : '';
        if (!specifier.startsWith('.')) return;
        const target = inProject(resolve(dirname(context.filename), specifier));
        if (layerOf(target).folder === from) return;
        if (allowed.some((pattern) => matchedPart(target, pattern) !== undefined)) return;
        context.report({ node, messageId: 'wrongWay', data: { from, target } });
      };
      return {
        ImportDeclaration: check,
        ImportExpression: check,
        ExportAllDeclaration: check,
        ExportNamedDeclaration: check,
      };
    },
  };
}
