import { indexOf, type Run, type RunNode } from "@switchyard/bus";
import { checkFile, type PlanNode } from "@switchyard/pipeline";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import type { ApiContext } from "./context.ts";
import { type NodeView, nodeShape, nodeView } from "./run-view.ts";

export interface TreeNode extends NodeView {
  kind: RunNode["kind"];
  needs: string[];
  isLoop?: boolean | undefined;
  isAgent?: boolean | undefined;
  children?: TreeNode[] | undefined;
}

export const treeShape: z.ZodType<TreeNode> = nodeShape
  .extend({
    kind: z.enum(["stage", "group", "step"]),
    needs: z.array(z.string()).describe("The keys of the neighbours that it waits for"),
    isLoop: z.boolean().optional().describe("Its children are the passes of a matrix or loop"),
    isAgent: z.boolean().optional(),
    children: z.lazy(() => z.array(treeShape)).optional(),
  })
  .meta({ id: "RunNode" });

/** What a run's record lacks of its plan: which part waits for which. */
interface Outline {
  after: number[];
  children?: Outline[];
  body?: Outline;
  isInTurn?: boolean;
}

const CACHED_OUTLINES = 200;

function outlineOf(plan: PlanNode): Outline {
  const { after } = plan;
  if (plan.kind === "loop") return { after, body: outlineOf(plan.body), isInTurn: plan.strategy.kind === "while" };
  return plan.kind === "group" ? { after, children: plan.children.map(outlineOf) } : { after };
}

/** Gives a run's stages, groups and steps as a graph. */
export class RunTrees {
  private readonly outlines = new LRUCache<string, Outline>({ max: CACHED_OUTLINES });

  constructor(private readonly context: ApiContext) {}

  async of(run: Run): Promise<TreeNode> {
    const key = JSON.stringify([run.revision, run.origin?.copy, run.templates]);
    const outline = this.outlines.get(key) ?? (await this.compile(run));
    this.outlines.set(key, outline);
    return treeOf(run.root, outline, []);
  }

  private async compile({ revision, origin, templates: pinned }: Run): Promise<Outline> {
    const { bus, settings, catalogue } = this.context;
    const stored = await (origin?.copy ? bus.repositories.copy(origin.copy) : bus.pipelines.at(revision));
    const templates = new Map(Object.entries(stored?.templates ?? {}));
    for (const [name, at] of Object.entries(pinned)) templates.set(name, (await bus.templates.at(at))?.yaml ?? "");
    const limits = { ...settings.limits, isStored: true };
    const [document] = checkFile(stored?.yaml ?? "", { limits, catalogue, templates }).documents;
    return document?.kind === "pipeline" ? outlineOf(document.plan.root) : { after: [] };
  }
}

function treeOf(node: RunNode, outline: Outline | undefined, needs: string[]): TreeNode {
  const keys = new Map(node.children?.map((child) => [indexOf(child), child.key]));
  // A part that the run leaves out, such as a needless clone, hands on what it waited for.
  const keysOf = (indexes: number[] = []): string[] =>
    indexes.flatMap((index) => keys.get(index) ?? keysOf(outline?.children?.[index]?.after));
  const children = node.children?.map((child) => {
    const index = indexOf(child);
    const own = outline?.body ?? outline?.children?.[index];
    return treeOf(child, own, keysOf(outline?.body ? (outline.isInTurn ? [index - 1] : []) : own?.after));
  });
  return { ...nodeView(node), kind: node.kind, needs, isLoop: outline?.body && true, isAgent: node.isAgent, children };
}
