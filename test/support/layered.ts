// Builds saved container images and Debian packages byte by byte, around archives that a test gives.
import { createHash } from 'node:crypto';
import { file, symlink, tar } from './raw-tar.js';

export interface ImageSpec {
  tag: string;
  layers: readonly Buffer[];
  commands?: readonly string[];
  architecture?: string;
}

const hashOf = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex');
const json = (value: unknown) => Buffer.from(JSON.stringify(value));

function configOf({ commands = [], architecture = 'amd64' }: ImageSpec) {
  const steps = commands.map((command) => ({ created_by: command }));
  const history = [{ created_by: 'ENV A=1', empty_layer: true }, ...steps];
  return json({ os: 'linux', architecture, history });
}

/** Gives OCI's layout. Images that have one tag share an index, as the platforms of one image do. */
export function ociImage(...images: ImageSpec[]) {
  const blobs = new Map<string, Buffer>();
  const blob = (mediaType: string, bytes: Buffer) => {
    blobs.set(hashOf(bytes), bytes);
    const digest = `sha256:${hashOf(bytes)}`;
    return { mediaType: `application/vnd.oci.image.${mediaType}`, digest, size: bytes.length };
  };
  const manifestOf = (image: ImageSpec) => {
    const config = blob('config.v1+json', configOf(image));
    const layers = image.layers.map((layer) => blob('layer.v1.tar', layer));
    return blob('manifest.v1+json', json({ schemaVersion: 2, config, layers }));
  };
  const manifests = [...new Set(images.map(({ tag }) => tag))].map((tag) => {
    const own = images.filter((image) => image.tag === tag).map(manifestOf);
    const top = own.length === 1 ? own[0] : blob('index.v1+json', json({ manifests: own }));
    return { ...top, annotations: { 'org.opencontainers.image.ref.name': tag } };
  });
  return tar(
    ...[...blobs].map(([hash, bytes]) => file(`blobs/sha256/${hash}`, bytes)),
    file('index.json', json({ schemaVersion: 2, manifests })),
    file('oci-layout', json({ imageLayoutVersion: '1.0.0' })),
  );
}

/** Gives the layout of `docker save` before version 25. Before 1.10 it had no `manifest.json`. */
export function dockerImage(image: ImageSpec, { hasManifest = true } = {}) {
  const ids = image.layers.map((_, place) => hashOf(json(place)));
  const folders = image.layers.flatMap((layer, place) => {
    const [id, first] = [ids[place], image.layers.indexOf(layer)];
    return [
      file(`${id}/json`, json({ id, parent: ids[place - 1] })),
      first === place
        ? file(`${id}/layer.tar`, layer)
        : symlink(`${id}/layer.tar`, `../${ids[first]}/layer.tar`),
    ];
  });
  const config = configOf(image);
  const Config = `${hashOf(config)}.json`;
  const manifest = { Config, RepoTags: [image.tag], Layers: ids.map((id) => `${id}/layer.tar`) };
  const [repository = '', tag = 'latest'] = image.tag.split(':');
  return tar(
    ...folders,
    ...(hasManifest ? [file(Config, config), file('manifest.json', json([manifest]))] : []),
    file('repositories', json({ [repository]: { [tag]: ids.at(-1) } })),
  );
}

/** Gives a package with these members after `debian-binary`. */
export function debianPackage(members: Record<string, Buffer>) {
  const all = Object.entries({ 'debian-binary': Buffer.from('2.0\n'), ...members });
  const parts = all.flatMap(([name, bytes]) => {
    const size = String(bytes.length).padEnd(10);
    const header = `${name.padEnd(16)}${'0'.padEnd(12)}0     0     100644  ${size}\`\n`;
    return [Buffer.from(header), bytes, Buffer.from('\n'.repeat(bytes.length % 2))];
  });
  return Buffer.concat([Buffer.from('!<arch>\n'), ...parts]);
}
