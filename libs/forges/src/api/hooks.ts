import type { HookApi } from "../forge.ts";
import type { ApiClient } from "./client.ts";
import { ForgeError } from "./forge-error.ts";
import { segment } from "./paths.ts";

/** A repository's webhooks are told apart by their address, so each call is safe to repeat. */
export class Webhooks {
  constructor(
    private readonly client: ApiClient,
    private readonly api: HookApi,
  ) {}

  async install(url: string, secret: string): Promise<void> {
    const [path, ...doubles] = await this.pathsOf(url);
    const { api, client } = this;
    await client.send(path ? api.update : "POST", path ?? api.path, api.body(url, secret, !path));
    // Each would deliver every event again, under an id of its own.
    for (const double of doubles) await client.delete(double);
  }

  async remove(url: string): Promise<void> {
    for (const path of await this.pathsOf(url)) await this.client.delete(path);
  }

  private async pathsOf(url: string): Promise<string[]> {
    const hooks = await this.api.list();
    if (!hooks) throw new ForgeError("the repository has too many webhooks to look through");
    return hooks.filter((hook) => hook.url === url).map(({ id }) => `${this.api.path}/${segment(id)}`);
  }
}
