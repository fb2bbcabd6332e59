import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "./lib/bundle.js";
import { install, root } from "./lib/install.js";

/**
 * For `npm install --global git+…`, npm runs a second install in a temporary clone. That one inherits `--global`, and
 * links the clone where the package is about to be unpacked; the package would then vanish with the clone.
 */
function undoLinkToTemporaryClone() {
  const {
    npm_config_global_prefix: prefix,
    npm_package_name: name,
    _PACOTE_NO_PREPARE_: isSecondInstall,
  } = process.env;
  if (!prefix || isSecondInstall || !root.includes("/_cacache/tmp/git-clone")) return;
  const target = join(prefix, "lib/node_modules", name);
  const isLink = lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || !existsSync(target) || realpathSync(target) !== realpathSync(root)) return;
  unlinkSync(target);
  mkdirSync(target);
}

install();
await bundle(join(root, "dist"));
undoLinkToTemporaryClone();
