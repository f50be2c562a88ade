import { basename } from 'node:path';
import type { Edit } from '../../../../shared/edit.js';
import type { Selection } from '../../../../shared/ipc/browse-calls.js';
import type { EditRequest, Replayed, Staged } from '../../../../shared/ipc/tool-calls.js';
import { addNotice, emptySample } from '../../../../shared/notice-sample.js';
import {
  byteString,
  type ByteString,
  fromText,
  TarsierError,
  toText,
} from '../../../engine/base/index.js';
import { fs } from '../../../engine/io/index.js';
import { folderOf, joined, normalised, ROOT } from '../../../engine/model/index.js';
import {
  EditedTree,
  findStaleEdits,
  type Listings,
  stage,
} from '../../../engine/verbs/edit/index.js';
import type { PackerOptions } from '../../../engine/write/index.js';
import type { TreeSource } from '../browse/tree-source.js';
import type { ShownArchive } from '../shown-archive.js';
import { EditedSource } from './edited-source.js';

type Step = readonly Edit[];

/** Holds the changes to one archive that have not been saved, and the tree that shows them. */
class Staging {
  done: readonly Step[] = [];
  undone: readonly Step[] = [];
  source: EditedSource;

  private listings: Listings = new WeakMap();
  private readonly storedSource: TreeSource;

  constructor(private readonly shown: ShownArchive) {
    const { index } = shown.archive;
    this.storedSource = shown.view.source;
    this.source = new EditedSource(this.storedSource, index, new EditedTree(index));
  }

  get staged(): Staged {
    const { source, done, undone } = this;
    return { counts: source.counts, canUndo: done.length > 0, canRedo: undone.length > 0 };
  }

  /** A request that cannot be met changes nothing. Gives the step that was taken or taken back. */
  async apply(request: EditRequest, options: PackerOptions): Promise<Step> {
    const [step, done, undone] = this.historyAfter(request);
    await this.show(done, undone, options);
    return step;
  }

  /** Takes over what still applies of the edits to an earlier version of the archive. */
  async replay(earlier: Staging): Promise<Replayed> {
    this.listings = earlier.listings;
    const stale = await findStaleEdits(
      this.shown.archive.index,
      earlier.done.flat(),
      {},
      this.listings,
    );
    const done = earlier.done
      .map((step) => step.filter((edit) => !stale.has(edit)))
      .filter((step) => step.length > 0);
    // What was undone may build on an edit that has been dropped.
    await this.show(done, stale.size === 0 ? earlier.undone : [], {});

    const dropped = emptySample();
    for (const [{ path }, message] of stale) {
      addNotice(dropped, { kind: 'skipped', path: toText(byteString(path)), message });
    }
    return { staged: this.staged, dropped };
  }

  private async show(
    done: readonly Step[],
    undone: readonly Step[],
    options: PackerOptions,
  ): Promise<void> {
    const { archive, view } = this.shown;
    const ownFiles = archive.source.files.flatMap(
      ({ path }) => fs.statSync(path, { throwIfNoEntry: false }) ?? [],
    );
    const tree = await stage(archive.index, done.flat(), { ...options, ownFiles }, this.listings);
    this.done = done;
    this.undone = undone;
    this.source = new EditedSource(this.storedSource, archive.index, tree);
    view.replaceSource(done.length === 0 ? this.storedSource : this.source);
    this.shown.hasEdits = done.length + undone.length > 0;
    this.shown.rememberContent();
  }

  private historyAfter(
    request: EditRequest,
  ): [Step, done: readonly Step[], undone: readonly Step[]] {
    const { done, undone } = this;
    switch (request.type) {
      case 'undo':
        return [done.at(-1) ?? [], done.slice(0, -1), [...done.slice(-1), ...undone]];
      case 'redo':
        return [undone[0] ?? [], [...done, ...undone.slice(0, 1)], undone.slice(1)];
      case 'discard':
        return [[], [], []];
      default: {
        const step = this.editsFor(request).filter(
          (edit) => edit.type !== 'rename' || edit.newPath !== edit.path,
        );
        return step.length === 0 ? [step, done, undone] : [step, [...done, step], []];
      }
    }
  }

  private editsFor(request: Exclude<EditRequest, { type: 'undo' | 'redo' | 'discard' }>): Edit[] {
    switch (request.type) {
      case 'add': {
        const folder = this.pathOf(request.folder);
        return request.paths.map((source) => ({
          type: 'add',
          source,
          path: joined(folder, fromText(basename(source))),
        }));
      }
      case 'newFolder':
        return [
          { type: 'folder', path: joined(this.pathOf(request.folder), nameFrom(request.name)) },
        ];
      case 'delete':
        return this.outermost(request.selection).map((node) => ({
          type: 'remove',
          path: this.pathOf(node),
        }));
      case 'rename': {
        const path = this.pathOf(request.node);
        return [{ type: 'rename', path, newPath: joined(folderOf(path), nameFrom(request.name)) }];
      }
      case 'move': {
        const { folder } = request;
        const into =
          typeof folder === 'number' ? this.pathOf(folder) : normalised(fromText(folder));
        return this.outermost(request.selection).map((node) => ({
          type: 'rename',
          path: this.pathOf(node),
          newPath: joined(into, this.source.nameOf(node)),
        }));
      }
    }
  }

  private pathOf(node: number): ByteString {
    const { source } = this;
    if (source.has(node) && !source.isDeleted(node)) return source.pathOf(node);
    throw refusal('That has been deleted; undo the deletion first.');
  }

  /**
   * Gives the selected nodes, without those that are deleted already or lie in a selected folder.
   */
  private outermost({ nodes }: Selection): number[] {
    const { source } = this;
    const present = nodes.filter((node) => source.has(node) && !source.isDeleted(node));
    // The versions of one name count as one.
    const selected = new Set(present.map((node) => source.find(source.pathOf(node)) ?? node));
    const isCovered = (node: number): boolean => {
      let above = source.parentOf(node);
      while (above !== ROOT && !selected.has(above)) above = source.parentOf(above);
      return above !== ROOT;
    };
    return [...selected].filter((node) => !isCovered(node));
  }
}

function nameFrom(typed: string): ByteString {
  if (!/^\.{0,2}$|\//.test(typed)) return fromText(typed);
  throw refusal('A name cannot be empty, be “.” or “..”, or hold a slash.');
}

export function refusal(message: string): TarsierError {
  return new TarsierError('invalid-argument', message);
}

const stagings = new WeakMap<ShownArchive, Staging>();

export function stagingOf(shown: ShownArchive): Staging {
  const staging = stagings.get(shown) ?? new Staging(shown);
  stagings.set(shown, staging);
  return staging;
}
