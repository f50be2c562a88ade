import { lexer, type MarkedToken, type Token } from 'marked';
import { createElement, Fragment, type ReactNode } from 'react';
import { anchorOf, destinationOf, type Destination, type ManualPage } from './manual-pages.js';

interface PageTextProps {
  readonly page: ManualPage;
  readonly onFollow: (destination: Destination) => void;
}

/**
 * Draws a page's Markdown as elements. Raw HTML and images are left out, and no link leaves the
 * manual.
 */
export function PageText({ page, onFollow }: PageTextProps): ReactNode {
  // Without extensions, the lexer gives only its own kinds of token.
  const all = (tokens: readonly Token[]): ReactNode =>
    tokens.map((token, index) => <Fragment key={index}>{one(token as MarkedToken)}</Fragment>);

  function one(token: MarkedToken): ReactNode {
    switch (token.type) {
      case 'heading': {
        // The dialog's own title is at the second level.
        const tag = `h${Math.min(6, token.depth + 2)}`;
        return createElement(tag, { 'data-anchor': anchorOf(token.text) }, all(token.tokens));
      }
      case 'paragraph':
        return <p>{all(token.tokens)}</p>;
      case 'list':
        return createElement(token.ordered ? 'ol' : 'ul', {}, all(token.items));
      case 'list_item':
        return <li>{all(token.tokens)}</li>;
      case 'table':
        return (
          <table>
            <thead>{tableRow('th', token.header)}</thead>
            <tbody>
              {token.rows.map((cells, index) => (
                <Fragment key={index}>{tableRow('td', cells)}</Fragment>
              ))}
            </tbody>
          </table>
        );
      case 'code':
        return <pre>{token.text}</pre>;
      case 'codespan':
        return <code>{token.text}</code>;
      case 'blockquote':
      case 'strong':
      case 'em':
      case 'del':
        return createElement(token.type, {}, all(token.tokens));
      case 'link':
        return link(token.href, all(token.tokens));
      case 'text':
        return token.tokens ? all(token.tokens) : token.text;
      case 'escape':
        return token.text;
      case 'br':
      case 'hr':
        return createElement(token.type);
      default:
        return null;
    }
  }

  function tableRow(tag: 'th' | 'td', cells: readonly { tokens: Token[] }[]): ReactNode {
    return (
      <tr>
        {cells.map(({ tokens }, key) =>
          createElement(tokens.length > 0 ? tag : 'td', { key }, all(tokens)),
        )}
      </tr>
    );
  }

  function link(href: string, label: ReactNode): ReactNode {
    const destination = destinationOf(href, page);
    if (destination === undefined) return label;
    return (
      <a
        href={href}
        onClick={(event) => {
          event.preventDefault();
          onFollow(destination);
        }}
      >
        {label}
      </a>
    );
  }

  return all(lexer(page.markdown));
}
