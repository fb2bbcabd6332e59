import { type ChildProcess, execFile, spawn } from "node:child_process";
import { promisify } from "node:util";
import { messageOf } from "@switchyard/values";
import { EXIT, Failure } from "../failure.ts";

const API_SELECTOR = "app.kubernetes.io/name=switchyard,app.kubernetes.io/component=api";
const API_COLUMNS =
  '{range .items[*]}{.metadata.namespace} {.metadata.name} {.metadata.annotations.switchyard/keys}{"\\n"}{end}';

interface Api {
  namespace: string;
  service: string;
  /** The Secret that holds the admin token. */
  secret: string;
}

/** Everything goes through kubectl itself, so every way that it can log in works. */
export class Kubectl {
  private tunnel: ChildProcess | undefined;

  constructor(private readonly flags: string[]) {}

  /** In the chosen namespace; without a choice, in the context's, else in any. */
  async findApi(): Promise<Api> {
    const isChosen = this.flags.some((flag) => /^(-n|--namespace)=/.test(flag));
    let found = await this.apis([]);
    if (found.length === 0 && !isChosen) found = await this.apis(["--all-namespaces"]).catch(() => []);
    const [api, ...others] = found;
    if (!api) throw new Failure("found no Switchyard here; name its namespace with -n", EXIT.unreachable);
    if (others.length === 0) return api;
    const names = found.map(({ namespace, service }) => `${namespace}/${service}`).join(", ");
    throw new Failure(`found several installations (${names}); choose one with -n, or give --url`, EXIT.usage);
  }

  async readToken({ namespace, secret }: Api): Promise<string> {
    const args = ["get", "secret", secret, `--namespace=${namespace}`, "--output=jsonpath={.data.token}"];
    const encoded = await this.run(args).catch((error) => {
      throw new Failure(`${messageOf(error)}\nWithout the right to read that Secret, set SWITCHYARD_TOKEN.`);
    });
    return Buffer.from(encoded, "base64").toString();
  }

  /** A port-forward, since the API server's own proxy would drop our Authorization header. Gives its URL. */
  forward({ namespace, service }: Api): Promise<string> {
    const args = [
      ...this.flags,
      "port-forward",
      `--namespace=${namespace}`,
      "--address=127.0.0.1",
      `service/${service}`,
      ":http",
    ];
    const tunnel = spawn("kubectl", args, { stdio: ["ignore", "pipe", "pipe"] });
    this.tunnel = tunnel;
    for (const signal of ["SIGTERM", "SIGHUP"]) {
      process.once(signal, () => {
        this.close();
        process.kill(process.pid, signal);
      });
    }
    return new Promise((resolve, reject) => {
      let complaint = "";
      tunnel.stderr.on("data", (chunk) => {
        complaint = String(chunk).trim();
      });
      tunnel.stdout.on("data", (chunk) => {
        const address = /127\.0\.0\.1:\d+/.exec(String(chunk))?.[0];
        if (address) resolve(`http://${address}`);
      });
      tunnel.once("close", () => reject(new Failure(`kubectl port-forward: ${complaint}`, EXIT.unreachable)));
    });
  }

  close(): void {
    this.tunnel?.kill();
  }

  private async apis(scope: string[]): Promise<Api[]> {
    const text = await this.run([
      "get",
      "services",
      ...scope,
      `--selector=${API_SELECTOR}`,
      `--output=jsonpath=${API_COLUMNS}`,
    ]);
    const rows = text
      .split("\n")
      .filter(Boolean)
      .map((line) => line.split(" "));
    return rows.map(([namespace = "", service = "", secret = ""]) => ({ namespace, service, secret }));
  }

  private async run(args: string[]): Promise<string> {
    const result = await promisify(execFile)("kubectl", [...this.flags, ...args]).catch((error) => {
      throw new Failure(`kubectl: ${error.stderr?.trim() || messageOf(error)}`, EXIT.unreachable);
    });
    return result.stdout;
  }
}
