import type { TreeNode } from "@switchyard/api";
import { type ReactNode, useMemo } from "react";
import { Link } from "wouter";
import { useAddress } from "../ui/address.ts";
import { Diagram } from "../ui/diagram.tsx";
import { Scroller } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { StatusIcon, toneOf } from "../ui/status.tsx";
import { Took } from "../ui/time.tsx";
import { layOut, shapeOf } from "./graph-layout.ts";

export function RunGraph({ root }: { root: TreeNode }): ReactNode {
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
    const face = (
      <>
        <StatusIcon of={status} />
        <span className="name">{name}</span>
        <Took {...node} />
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
