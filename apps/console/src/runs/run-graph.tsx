import type { RunDetail, TreeNode } from "@switchyard/api";
import { type ReactNode, useMemo } from "react";
import { Link } from "wouter";
import { useAddress } from "../ui/address.ts";
import { Diagram } from "../ui/diagram.tsx";
import { Scroller } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { StatusIcon, toneOf } from "../ui/status.tsx";
import { Took } from "../ui/time.tsx";
import { layOut, shapeOf } from "./graph-layout.ts";

const isAllAtOnce = ({ children = [] }: TreeNode): boolean =>
  children.length > 1 && children.every(({ needs }) => needs.length === 0);

export function RunGraph({ run: { tree: root, startedAt = "" } }: { run: RunDetail }): ReactNode {
  const { params, linkWith } = useAddress();
  const shape = shapeOf(root);
  const arrangements = useMemo(() => layOut(JSON.parse(shape)), [shape]);

  function childrenOf({ key, children = [] }: TreeNode): ReactNode {
    const arrangement = arrangements.get(key);
    return (
      arrangement && (
        <Diagram of={arrangement}>{children.map((child) => draw(child, arrangement.boxes.get(child.key)))}</Diagram>
      )
    );
  }

  function draw(node: TreeNode, box: object | undefined): ReactNode {
    const { key, kind, name, status, reason } = node;
    const title = [name, reason].filter(Boolean).join(": ");
    // A run's clock starts with its first step, so its first stage's does too.
    const begun =
      kind !== "step" && !node.keptFrom && node.startedAt && node.startedAt < startedAt ? startedAt : node.startedAt;
    const face = (
      <>
        <StatusIcon of={status} />
        <span className="name">{kind === "group" && name === "group" && isAllAtOnce(node) ? "in parallel" : name}</span>
        <Took startedAt={begun} endedAt={node.endedAt} />
      </>
    );
    if (kind !== "step") {
      return (
        <div key={key} className={`frame ${kind}`} style={box}>
          <header title={title}>{face}</header>
          {childrenOf(node)}
        </div>
      );
    }
    const isChosen = params.step === key;
    const href = linkWith({ step: isChosen ? undefined : key, line: undefined });
    return (
      <Link
        key={key}
        href={href}
        replace
        className={`node ${toneOf(status)}`}
        style={box}
        title={title}
        aria-current={isChosen || undefined}
      >
        {face}
      </Link>
    );
  }

  if (!root.children?.length) return <Empty title="This run has no stages" />;
  return (
    <Scroller label="Graph of stages and steps" className="canvas">
      {childrenOf(root)}
    </Scroller>
  );
}
