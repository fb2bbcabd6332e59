import { linkedPages, Reply, startMock } from "./mock-server.ts";

/** The routes of each forge's API for `acme/app` that tell of files and webhooks, answered from a real repository. */
function routesOf(forge, { git, bytes, url }, hooks) {
  const entries = (commit, path = "", recursive = false) =>
    git("ls-tree", "-z", ...(recursive ? ["-r", "-t"] : []), commit, ...(path ? [`${path}/`] : []))
      .split("\0")
      .filter(Boolean)
      .map((line) => /^(?<mode>\d+) (?<type>\w+) (?<sha>\w+)\t(?<path>.*)$/s.exec(line).groups);
  const commitOf = (ref) => git("rev-parse", "--verify", `${ref}^{commit}`);
  const refOf = (kind, name) => commitOf(`refs/${kind === "tags" ? "tags" : "heads"}/${name}`);
  const file = (commit, path) => bytes("cat-file", "blob", `${commit}:${path}`);
  const isFile = (commit, path) => git("cat-file", "-t", `${commit}:${path}`) === "blob";
  const listing = (commit, path) =>
    entries(commit, path).map((entry) => ({ ...entry, type: entry.type === "tree" ? "dir" : "file" }));
  const changed = (range) => git("diff", "--name-only", range).split("\n").filter(Boolean);
  const hookRoutes = (path, update, idKey, page = (all) => all) => {
    const indexOf = (id) => hooks.findIndex((hook) => String(hook[idKey]) === id);
    return {
      [`GET /${path}`]: () => page(hooks),
      [`POST /${path}`]: ({ json }) =>
        hooks[hooks.push({ id: hooks.length + 1, uuid: `{${hooks.length}}`, ...json }) - 1],
      [`${update} /${path}/(.+)`]: ({ json }, id) => Object.assign(hooks[indexOf(id)], json),
      [`DELETE /${path}/(.+)`]: (_, id) => hooks.splice(indexOf(id), 1),
    };
  };
  const family = {
    "GET ": () => ({ full_name: "acme/app", default_branch: "main", clone_url: url }),
    "GET /contents/?(.*)": ({ query: { ref } }, path) =>
      isFile(ref, path) ? { encoding: "base64", content: file(ref, path).toString("base64") } : listing(ref, path),
    "POST /statuses/(.+)": () => ({}),
    ...hookRoutes("hooks", "PATCH", "id"),
  };
  const branch = { "GET /branches/(.+)": (_, name) => ({ commit: { id: refOf("heads", name), message: "" } }) };
  const gitea = {
    ...family,
    ...branch,
    "GET /tags/(.+)": (_, name) => ({ commit: { sha: refOf("tags", name) } }),
    "GET /git/trees/(.+)": ({ query: { page = 1 } }, commit) => {
      const all = entries(commit, "", true);
      return { tree: all.slice((page - 1) * 1000, page * 1000), total_count: all.length, truncated: all.length > 1000 };
    },
  };
  const bitbucketPage = (all, { url, query: { page = 1 } }) => {
    const next = new URL(url);
    next.searchParams.set("page", String(Number(page) + 1));
    return { values: all.slice((page - 1) * 100, page * 100), ...(page * 100 < all.length && { next }) };
  };
  return {
    github: {
      ...family,
      "GET /commits/(.+)": (_, ref) => ({ sha: commitOf(ref), commit: { message: "Change things" } }),
      "GET /git/trees/(.+)": (_, commit) => ({ tree: entries(commit, "", true), truncated: false }),
      "GET /compare/(.+)": (_, range) => ({
        files: changed(range)
          .slice(0, 300)
          .map((filename) => ({ filename })),
      }),
      "GET /pulls/(.+)/files": (request, number) =>
        linkedPages(
          changed(`main...refs/pull/${number}/head`).map((filename) => ({ filename })),
          "per_page",
          100,
        )(request),
    },
    gitea,
    forgejo: gitea,
    gogs: {
      ...family,
      ...branch,
      "GET /tags": () =>
        git("tag")
          .split("\n")
          .map((name) => ({ name, commit: { id: refOf("tags", name), message: "" } })),
    },
    gitlab: {
      "GET ": () => ({ path_with_namespace: "acme/app", default_branch: "main", http_url_to_repo: url }),
      "GET /repository/(branches|tags)/(.+)": (_, kind, name) => ({ commit: { id: refOf(kind, name) } }),
      "GET /repository/tree": (request) => {
        const { ref, path, recursive } = request.query;
        const all = entries(ref, path, recursive === "true").map(({ sha, ...entry }) => ({ ...entry, id: sha }));
        return linkedPages(all, "per_page", 100)(request);
      },
      "GET /repository/files/([^/]+)/raw": ({ query }, path) => file(query.ref, path),
      ...hookRoutes("hooks", "PUT", "id"),
    },
    bitbucket: {
      "GET ": () => ({ full_name: "acme/app", mainbranch: { name: "main" } }),
      "GET /refs/(branches|tags)/(.+)": (_, kind, name) => ({ target: { hash: refOf(kind, name) } }),
      "GET /src/([^/]+)/(.*?)/?": (request, commit, path) => {
        if (isFile(commit, path)) return file(commit, path);
        const marks = [...(request.query.q?.matchAll(/path ~ "(.+?)"/g) ?? [["", ""]])].map((found) => found[1]);
        const all = entries(commit, path, "max_depth" in request.query)
          .filter((entry) => marks.some((mark) => entry.path.includes(mark)))
          .map(({ path, type }) => ({ path, type: type === "tree" ? "commit_directory" : "commit_file" }));
        return bitbucketPage(all, request);
      },
      ...hookRoutes("hooks", "PUT", "uuid", (values) => ({ values })),
    },
    "harness-code": {
      "GET /": () => ({ default_branch: "main", git_url: url }),
      "GET /commits": ({ query }) => ({ commits: [{ sha: commitOf(query.git_ref) }] }),
      "GET /content/(.*)": ({ query }, path) => ({ type: "dir", content: { entries: listing(query.git_ref, path) } }),
      "GET /paths": ({ query }) => ({ files: git("ls-tree", "-r", "--name-only", query.git_ref).split("\n") }),
      "GET /raw/(.+)": ({ query }, path) => file(query.git_ref, path),
      ...hookRoutes("webhooks", "PATCH", "identifier"),
    },
  }[forge];
}

const ROOTS = {
  gitlab: "/projects/acme%2Fapp",
  bitbucket: "/repositories/acme/app",
  "harness-code": "/repos/acme/app/+",
};

/** While `gate.before` is set, each request waits for it, and gets its reply if it gives one. */
export async function startForge(forge, repository) {
  const hooks = [];
  const gate: { before?: (request) => unknown } = {};
  const table = Object.entries(routesOf(forge, repository, hooks));
  async function answer(request) {
    const route = request.route.replace(ROOTS[forge] ?? "/repos/acme/app", "");
    let reply = new Reply(404, { message: "Not Found" });
    for (const [pattern, handler] of table) {
      const found = new RegExp(`^${pattern}$`).exec(route);
      try {
        if (found) reply = handler(request, ...found.slice(1).map(decodeURIComponent));
      } catch (error) {
        // What git does not find, the forge does not.
        if (error.status === undefined) throw error;
      }
    }
    return (await gate.before?.(request)) ?? reply;
  }
  return { ...(await startMock(new Proxy({}, { get: () => answer }))), hooks, gate };
}
