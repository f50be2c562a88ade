import { ImageOff } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { formatCount, formatSize } from '../../../../shared/format.js';
import { visibleText } from '../../../../shared/visible-text.js';
import { useQuery } from '../../../ipc/use-query.js';
import { EmptyState } from '../../../ui/empty-state.js';
import { Answer } from '../answer.js';
import { PreviewBar, type Controls } from './preview-bar.js';

interface ImageViewProps {
  readonly entry: number;
  readonly name: string;
  readonly size: number;
  readonly mediaType: string;
  readonly controls: Controls;
}

/**
 * An image is only ever an `<img>`, where Chromium runs no script of an SVG and loads nothing that
 * it names.
 */
export function ImageView({ entry, name, size, mediaType, controls }: ImageViewProps): ReactNode {
  const query = useQuery('bytePage', { entry, start: 0, length: size });
  const url = useBlobUrl(query.value?.bytes, mediaType);
  const [pixels, setPixels] = useState<string>();
  const [isBroken, setBroken] = useState(false);
  const read = query.value?.end ?? size;
  const bytes =
    read < size ? `only ${formatSize(read)} of ${formatSize(size)} can be read` : formatSize(size);
  return (
    <>
      <Answer query={query}>
        {() =>
          isBroken ? (
            <EmptyState icon={ImageOff} title="This image cannot be shown">
              It starts like an image, but is damaged or of a kind that Tarsier cannot draw.
            </EmptyState>
          ) : (
            <div className="image-view">
              {url !== undefined && (
                <img
                  src={url}
                  alt={visibleText(name)}
                  draggable={false}
                  onLoad={({ currentTarget: { naturalWidth, naturalHeight } }) =>
                    setPixels(`${formatCount(naturalWidth)} × ${formatCount(naturalHeight)}`)
                  }
                  onError={() => setBroken(true)}
                />
              )}
            </div>
          )
        }
      </Answer>
      <PreviewBar controls={controls} facts={[pixels, bytes].filter(Boolean).join(' · ')} />
    </>
  );
}

function useBlobUrl(bytes: Uint8Array | undefined, type: string): string | undefined {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (bytes === undefined) return;
    const made = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type }));
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [bytes, type]);
  return url;
}
