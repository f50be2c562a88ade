import type { Stats } from 'node:fs';
import { byteString, type ByteString, NO_NAME } from '../../base/byte-string.js';
import { causeOf, systemCode } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import { childOf, fs, realPath, toDiskPath } from '../../io/disk.js';
import type { AnyStats } from '../../io/file-content.js';
import { joined } from '../../model/path.js';
import type { Exclusions } from './exclusions.js';
import { LARGE_FOLDER_BYTES, listFolder, type Listing, listLargeFolder } from './folder-listing.js';
import type { IgnoreFiles } from './ignore-files.js';
import type { Start, StartOptions } from './starts.js';
import type { Place, Troubles } from './troubles.js';

export interface WalkOptions extends StartOptions {
  /** Neither the files being written nor those that they replace are packed. The list may grow. */
  readonly ownFiles?: readonly Stats[] | undefined;
}

/** Describes something on disk that belongs in the archive. Its `source` is a real path. */
export interface Found extends Place {
  readonly stats: AnyStats;
  /** Holds all the content, where that has been read already. It is lent until the next entry. */
  bytes: Buffer | undefined;
}

/** Holds what a walk needs besides its starts. */
export interface WalkTools {
  /** This folder in the archive holds everything. */
  readonly root: ByteString;
  /**
   * Without a root, the folder whose contents are packed gets the entry `./`, for its attributes.
   */
  readonly storesTop: boolean;
  /** Only big integers hold a nanosecond, or an inode number, exactly. They cost more. */
  readonly bigint: boolean;
  readonly exclusions: Exclusions | undefined;
  readonly troubles: Troubles;
  readonly pace: Pace;
}

interface Folder {
  readonly found: Found;
  /** The folder has this path in the archive, less the root. */
  readonly name: ByteString;
  ignoreFiles: IgnoreFiles;
  /** It is listed only when the turn of its contents comes. */
  nextName: Listing | undefined;
}

/**
 * Goes through files and folders in archive order: sorted by their bytes, each folder before its
 * contents.
 */
export class Walker {
  /** The exclusions have left out this many files and folders. */
  excluded = 0;

  private started = 0;
  /** These are the folders that the walk is in, outermost first. */
  private readonly folders: Folder[] = [];
  /** A start that has a turn of its own is not packed again with its folder. */
  private readonly startNames: ReadonlySet<ByteString> | undefined;
  private readonly ownFiles = new Map<number, Stats>();
  private ownFilesSeen = 0;

  constructor(
    private readonly starts: readonly Start[],
    private readonly options: WalkOptions,
    private readonly tools: WalkTools,
  ) {
    if (options.keepOrder === true) this.startNames = new Set(starts.map(({ name }) => name));
  }

  async next(): Promise<Found | undefined> {
    const { pace } = this.tools;
    for (;;) {
      if (pace.due()) await pace.pause();
      const folder = this.folders.at(-1);
      let found: Found | undefined;
      if (folder === undefined) {
        const start = this.starts[this.started++];
        if (start === undefined) return undefined;
        found = this.visit(start.source, start.name, undefined);
      } else {
        const child = (folder.nextName ??= await this.list(folder))();
        if (child === undefined) this.folders.pop();
        else
          found = this.visit(
            childOf(folder.found.source, child),
            joined(folder.name, child),
            folder,
          );
      }
      if (found !== undefined) return found;
    }
  }

  private visit(
    source: ByteString,
    name: ByteString,
    parent: Folder | undefined,
  ): Found | undefined {
    const { root, exclusions, troubles } = this.tools;
    if (parent !== undefined && this.startNames?.has(name) === true) return undefined;
    const place = { source, path: joined(root, name) };
    const { found, fault } = this.look(place);
    const isFolder = found?.stats.isDirectory() === true;
    const own = found && this.ownFile(found.stats);
    // The new archive was empty when it was opened, and nobody expects that one inside itself.
    if (own !== undefined && (own.size === 0 || isFolder)) return undefined;

    const ignoreFiles = parent?.ignoreFiles ?? exclusions?.above(source, name) ?? [];
    const item = { source, target: found?.source ?? source, name, isFolder };
    if (exclusions?.excludes(item, ignoreFiles, parent === undefined) === true) {
      this.excluded++;
      return undefined;
    }
    if (found === undefined) troubles.cannotOpen(place, fault);
    else if (typeof fault === 'string') troubles.tell('skipped', place, fault);
    if (own !== undefined) {
      troubles.tell('note', place, 'It is the archive that is being replaced, so it was left out.');
      return undefined;
    }
    if (found !== undefined && isFolder)
      this.folders.push({ found, name, ignoreFiles, nextName: undefined });
    if (place.path !== NO_NAME) return found;
    return this.tools.storesTop && found ? { ...found, path: byteString('.') } : undefined;
  }

  /** `fault` is the error for what is not found, or the reason why a link is not followed. */
  private look({ source, path }: Place): { found?: Found; fault?: unknown } {
    const { bigint } = this.tools;
    const foundAt = (real: ByteString): Found => {
      const stats = fs.lstatSync(toDiskPath(real), { bigint });
      return { source: real, path, stats, bytes: undefined };
    };
    let found: Found | undefined;
    try {
      found = foundAt(source);
      if (this.options.followLinks !== true || !found.stats.isSymbolicLink()) return { found };
      const target = foundAt(realPath(source));
      if (!this.leadsBack(target)) return { found: target };
      return { found, fault: 'It points to a folder that it is in, so it is stored as a link.' };
    } catch (error) {
      if (systemCode(error) === undefined) throw error;
      if (found === undefined) return { fault: error };
      return {
        found,
        fault: `It cannot be followed, so it is stored as a link: ${causeOf(error)}.`,
      };
    }
  }

  /** Says whether a link's target is, or holds, one of the folders that the walk is in. */
  private leadsBack({ source, stats }: Found): boolean {
    if (!stats.isDirectory()) return false;
    const inside = childOf(source, '');
    return this.folders.some(
      ({ found }) => found.source === source || found.source.startsWith(inside),
    );
  }

  /** Windows' inode numbers can be too long for a double, and some network drives give none. */
  private ownFile(stats: AnyStats): Stats | undefined {
    for (let file; (file = this.options.ownFiles?.[this.ownFilesSeen]); this.ownFilesSeen++)
      this.ownFiles.set(file.ino, file);
    const own = this.ownFiles.get(Number(stats.ino));
    if (own?.dev !== Number(stats.dev)) return undefined;
    const isCertain = own.ino !== 0 && Number.isSafeInteger(own.ino);
    return isCertain || Math.abs(own.birthtimeMs - Number(stats.birthtimeMs)) < 1 ? own : undefined;
  }

  private async list(folder: Folder): Promise<Listing> {
    const { exclusions, troubles, pace } = this.tools;
    const { source, stats } = folder.found;
    let place: Place = folder.found;
    try {
      const listing =
        stats.size < LARGE_FOLDER_BYTES ? listFolder(source) : await listLargeFolder(source, pace);
      // Without its `.gitignore`, nobody can tell what in the folder is meant to stay private.
      place = { ...place, source: childOf(source, '.gitignore') };
      if (exclusions !== undefined)
        folder.ignoreFiles = exclusions.within(source, folder.name, folder.ignoreFiles);
      return listing;
    } catch (error) {
      troubles.cannotOpen(place, error, 'What it holds');
      return () => undefined;
    }
  }
}
