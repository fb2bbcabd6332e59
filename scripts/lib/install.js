import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PNPM = "pnpm@10.34.10";
// What the user asked of an outer npm command, such as `install -g` or `pack --dry-run`, is not meant for this one.
const OUTER_OPTION = /^npm_config_(global|location|dry_run|json|omit|only|production|force|package|call)$/i;

export const root = fileURLToPath(new URL("../..", import.meta.url));

const contentOf = (path) => (existsSync(join(root, path)) ? readFileSync(join(root, path), "utf8") : undefined);

/** Installs the workspace with a pnpm that npm fetches, unless what is installed matches the lockfile. */
export function install() {
  if (contentOf("pnpm-lock.yaml") === contentOf("node_modules/.pnpm/lock.yaml")) return;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_OPTION.test(name)));
  const flags = ["--frozen-lockfile", "--ignore-scripts", "--prod=false", "--config.confirmModulesPurge=false"];
  // To standard error, since `npm pack` prints the archive's name on standard output.
  const { status, error } = spawnSync(
    "npm",
    ["exec", "--yes", `--package=${PNPM}`, "--", "pnpm", "install", ...flags],
    {
      cwd: root,
      env: { ...env, npm_config_update_notifier: "false" },
      stdio: ["ignore", 2, 2],
    },
  );
  if (status === 0) return;
  console.error(`Could not install the dependencies${error ? `: ${error.message}` : "."}`);
  process.exit(1);
}
