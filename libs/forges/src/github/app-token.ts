import { createSign } from "node:crypto";
import { z } from "zod";
import type { ApiClient } from "../api/client.ts";
import { ForgeError } from "../api/forge-error.ts";
import { segment, segments } from "../api/paths.ts";
import type { Connector } from "../forge.ts";

const CLOCK_DRIFT_S = 60;
const JWT_LIFETIME_S = 540;

const installationSchema = z.object({ id: z.int() });

export const isApp = (connector: Connector): boolean => connector.appId !== undefined;

/** A new installation token, good for an hour. */
export async function appToken(connector: Connector, anonymous: ApiClient, repo: string | undefined): Promise<string> {
  const app = anonymous.withHeaders({ authorization: `Bearer ${signedJwt(connector)}` });
  const installation = connector.installationId ?? (await findInstallation(app, repo));
  const path = `/app/installations/${segment(installation)}/access_tokens`;
  return (await app.send("POST", path, {}, z.object({ token: z.string() })))?.token ?? "";
}

async function findInstallation(app: ApiClient, repo: string | undefined): Promise<number> {
  if (repo !== undefined) return (await app.get(`/repos/${segments(repo)}/installation`, installationSchema)).id;
  const [only, other] = await app.get("/app/installations", z.array(installationSchema));
  if (only && !other) return only.id;
  throw new ForgeError(`the GitHub App has ${only ? "several installations" : "none"}; set "installationId"`);
}

function signedJwt({ appId, privateKey = "" }: Connector): string {
  const now = Math.floor(Date.now() / 1000);
  const parts = [
    { alg: "RS256", typ: "JWT" },
    { iat: now - CLOCK_DRIFT_S, exp: now + JWT_LIFETIME_S, iss: appId },
  ];
  const unsigned = parts.map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")).join(".");
  try {
    // A key that passed through an environment variable often has its line breaks spelt out.
    return `${unsigned}.${createSign("RSA-SHA256").update(unsigned).sign(privateKey.replaceAll("\\n", "\n"), "base64url")}`;
  } catch {
    throw new ForgeError('the connector\'s "privateKey" is not an RSA private key in PEM form');
  }
}
