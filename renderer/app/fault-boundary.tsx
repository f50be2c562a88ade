import { Component, type ReactNode } from 'react';
import { failureOf } from '../ipc/api.js';
import { useWindow } from '../state/window.js';

/** A fault while drawing an archive would blank the window. This offers to reload it instead. */
export class FaultBoundary extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override componentDidCatch(error: unknown): void {
    useWindow.setState({ fault: failureOf(error) });
  }

  override render(): ReactNode {
    return this.state.failed ? null : this.props.children;
  }
}
