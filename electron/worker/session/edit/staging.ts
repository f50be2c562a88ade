import { basename } from 'node:path';
import type { Edit } from '../../../../shared/edit.js';
import type { Selection } from '../../../../shared/ipc/browse-calls.js';
import type { EditRequest } from '../../../../shared/ipc/tool-calls.js';
import { addNotice, emptySample } from '../../../../shared/notice-sample.js';
import { byteString, type ByteString, fromText, TarsierError } from '../../../engine/base/index.js';
import { fs } from '../../../engine/io/index.js';
import { folderOf, joined, normalised, ROOT } from '../../../engine/model/index.js';
import { EditedTree, type Listings, stage } from '../../../engine/verbs/edit/index.js';
import type { PackerOptions } from '../../../engine/write/index.js';
import type { Handler } from '../../call.js';
import type { TreeSource } from '../browse/tree-source.js';
import { shown, status } from '../open-archives.js';
import type { ShownArchive } from '../shown-archive.js';
import { EditedSource } from './edited-source.js';

type Step = readonly Edit[];

/** The changes to one archive that have not been saved, and the tree that shows them. */
class Staging {
  done: readonly Step[] = [];
  undone: readonly Step[] = [];
  source: EditedSource;

  private readonly listings: Listings = new WeakMap();
  private readonly storedSource: TreeSource;

  constructor(private readonly shown: ShownArchive) {
    const { index } = shown.archive;
    this.storedSource = shown.view.source;
    this.source = new EditedSource(this.storedSource, index, new EditedTree(index));
  }

  /** A request that cannot be met changes nothing. Gives the step that was taken or taken back. */
  async apply(request: EditRequest, options: PackerOptions): Promise<Step> {
    const [step, done, undone] = this.historyAfter(request);
    const { archive, view } = this.shown;
    const ownFiles = archive.source.files.flatMap(
      ({ path }) => fs.statSync(path, { throwIfNoEntry: false }) ?? [],
    );
    const tree = await stage(archive.index, done.flat(), { ...options, ownFiles }, this.listings);
    this.done = done;
    this.undone = undone;
    this.source = new EditedSource(this.storedSource, archive.index, tree);
    view.replaceSource(done.length === 0 ? this.storedSource : this.source);
    return step;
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
      case 'delete':
        return this.outermost(request.selection).map((node) => ({
          type: 'remove',
          path: this.pathOf(node),
        }));
      case 'rename': {
        if (/^\.{0,2}$|\//.test(request.name))
          throw refusal('A name cannot be empty, be “.” or “..”, or hold a slash.');
        const path = this.pathOf(request.node);
        return [{ type: 'rename', path, newPath: joined(folderOf(path), fromText(request.name)) }];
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

  /** Without what is deleted already, and what lies in a selected folder. */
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

function refusal(message: string): TarsierError {
  return new TarsierError('invalid-argument', message);
}

const stagings = new WeakMap<ShownArchive, Staging>();

export const stageEdit: Handler<'stageEdit'> = async (request, context) => {
  const { phase, lost, trail } = status();
  if (phase !== 'done' || lost !== undefined || trail.length > 1) {
    throw refusal(
      'Only an archive that has been read whole, and is not inside another, can be edited.',
    );
  }
  const staging = stagings.get(shown()) ?? new Staging(shown());
  stagings.set(shown(), staging);

  const notices = emptySample();
  const [edit] = await staging.apply(request, {
    ...context,
    onNotice: (notice) => addNotice(notices, notice),
  });
  const { source, done, undone } = staging;
  const path = edit?.type === 'rename' && request.type !== 'undo' ? edit.newPath : edit?.path;
  const node = path === undefined ? undefined : source.find(byteString(path));
  return {
    counts: source.counts,
    canUndo: done.length > 0,
    canRedo: undone.length > 0,
    node,
    notices,
  };
};

export function stagedEdits(): readonly Edit[] {
  return stagings.get(shown())?.done.flat() ?? [];
}
