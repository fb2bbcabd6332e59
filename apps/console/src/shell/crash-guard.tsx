import { CircleAlert } from "lucide-react";
import { Component, type ReactNode } from "react";
import { Empty } from "../ui/states.tsx";

/** Keeps the menu when a page fails, as it does when the server was upgraded and one of its files has gone. */
export class CrashGuard extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <Empty title="This page could not be shown" icon={CircleAlert}>
        <p>{this.state.error.message}</p>
        <button type="button" onClick={() => location.reload()}>
          Reload
        </button>
      </Empty>
    );
  }
}
