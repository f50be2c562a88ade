import { Check, Copy } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { api } from '../../ipc/api.js';
import { perform } from '../../state/announcements.js';
import { IconButton } from '../../ui/button.js';

const CONFIRMATION_MS = 1500;

export function CopyButton({ label, text }: { label: string; text: string }): ReactNode {
  const [isCopied, setCopied] = useState(false);
  useEffect(() => {
    if (!isCopied) return;
    const timer = setTimeout(() => setCopied(false), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [isCopied]);
  return (
    <IconButton
      className="copy-button"
      icon={isCopied ? Check : Copy}
      label={isCopied ? 'Copied' : label}
      onClick={() => perform(api.copyText({ text }).then(() => setCopied(true)))}
    />
  );
}
