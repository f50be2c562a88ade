import { dirname, relative, resolve, sep } from 'node:path';
import { PROJECT } from './project.mjs';

/**
 * @param {string} path
 * @param {string} folder
 */
function isWithin(path, folder) {
  return path === folder || path.startsWith(`${folder}/`);
}

/**
 * An ESLint rule that keeps imports pointing one way. It resolves each path, because the text of a
 * relative import does not say where it leads.
 *
 * @param {Record<string, string[]>} layers What each folder may import besides itself: `a` is that
 *   folder less the layers inside it, and `a/**` is all of it.
 * @returns {import('eslint').Rule.RuleModule}
 */
export function importDirection(layers) {
  const innermostFirst = Object.keys(layers).sort((a, b) => b.length - a.length);
  /** @param {string} file */
  const inProject = (file) => relative(PROJECT, file).replaceAll(sep, '/');
  /** @param {string} path */
  const layerOf = (path) => innermostFirst.find((folder) => isWithin(path, folder));

  return {
    meta: { type: 'problem', messages: { wrongWay: '{{from}} must not import {{target}}.' } },
    create(context) {
      const from = layerOf(inProject(context.filename));
      if (from === undefined) return {};
      const allowed = [from, ...(layers[from] ?? [])];

      /** @param {import('estree').Node & { source?: import('estree').Node | null }} node */
      const check = (node) => {
        const specifier = node.source?.type === 'Literal' ? String(node.source.value) : '';
        if (!specifier.startsWith('.')) return;
        const target = inProject(resolve(dirname(context.filename), specifier));
        const layer = layerOf(target);
        const fits = allowed.some((rule) =>
          rule.endsWith('/**') || layer === undefined
            ? isWithin(target, rule.replace('/**', ''))
            : rule === layer,
        );
        if (!fits) context.report({ node, messageId: 'wrongWay', data: { from, target } });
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
