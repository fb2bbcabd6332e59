import { createVerify, generateKeyPairSync } from "node:crypto";
import { describe, expect, test } from "vitest";
import { linkedPages, Reply, startMock } from "../../../tests/sources/support/mock-server.ts";
import { NEW, OLD } from "../../../tests/sources/support/payloads.ts";
import { cloneCredentials, FORGES, repoApiFor } from "../src/index.ts";

const PLACE = { repo: "acme/app", pullReq: 7, actor: "dev", actorId: "5", branch: "fix" };
const FILES = Array.from({ length: 230 }, (_, at) => `src/${String(at).padStart(3, "0")}.ts`);
const STATUS = { name: "switchyard/ci/push", state: "failed", description: "It broke", url: "https://ci.test/1" };

const apiOf = (forge, mock, connector = { token: "t0ken" }, trigger = PLACE) =>
  repoApiFor({ forge, trigger }, { url: mock.url, ...connector }, new AbortController().signal);

const named = FILES.map((filename) => ({ filename }));
const diffs = FILES.map((path) => ({ old_path: path, new_path: path }));
function diffstatPages({ url, query }) {
  const page = Number(query.page ?? 1);
  const values = FILES.slice((page - 1) * 100, page * 100).map((path) => ({ old: null, new: { path } }));
  return { values, next: page < 3 ? `${url.origin}${url.pathname}?page=${page + 1}` : undefined };
}
const soon = () => String(Math.floor(Date.now() / 1000));
const gitHubStyle = {
  status: [`POST /statuses/${NEW}`, { context: STATUS.name, state: "failure", target_url: STATUS.url }],
  comment: ["POST /issues/7/comments", { body: "Done" }],
  access: (writes) => ["/collaborators/dev/permission", { permission: writes ? "write" : "read" }],
};
const giteaStyle = {
  ...gitHubStyle,
  root: "/api/v1/repos/acme/app",
  authorization: "token t0ken",
  throttle: () => new Reply(429, {}, { "retry-after": "0" }),
  files: ["/pulls/7/files", linkedPages(named, "limit", 50)],
  range: [
    `/compare/${OLD}...${NEW}`,
    { total_commits: 2, commits: [{ files: named.slice(9) }, { files: named.slice(0, 20) }] },
  ],
};

/** What each forge's API looks like. */
const APIS = {
  github: {
    ...gitHubStyle,
    root: "/api/v3/repos/acme/app",
    authorization: "Bearer t0ken",
    throttle: () => new Reply(403, {}, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": soon() }),
    files: ["/pulls/7/files", linkedPages(named, "per_page", 100)],
    range: [`/compare/${OLD}...${NEW}`, { behind_by: 0, files: named }],
  },
  gitea: giteaStyle,
  forgejo: giteaStyle,
  gogs: {
    ...giteaStyle,
    files: undefined,
    range: undefined,
    status: undefined,
    access: (push) => [
      "/collaborators",
      [
        { username: "other", permissions: { push: true } },
        { username: "dev", permissions: { push } },
      ],
    ],
  },
  gitlab: {
    root: "/api/v4/projects/acme%2Fapp",
    authorization: "Bearer t0ken",
    throttle: () => new Reply(429, {}, { "ratelimit-reset": soon() }),
    files: ["/merge_requests/7/diffs", linkedPages(diffs, "per_page", 100)],
    range: ["/repository/compare", ({ query }) => ({ diffs: query.from === OLD && query.to === NEW ? diffs : [] })],
    status: [`POST /statuses/${NEW}`, { name: STATUS.name, state: "failed", ref: "fix" }],
    comment: ["POST /merge_requests/7/notes", { body: "Done" }],
    access: (writes) => ["/members/all/5", { access_level: writes ? 30 : 20 }],
  },
  bitbucket: {
    root: "/2.0/repositories/acme/app",
    accessRoot: "/2.0/workspaces/acme",
    authorization: "Bearer t0ken",
    throttle: () => new Reply(429, {}, { "retry-after": new Date().toUTCString() }),
    files: ["/pullrequests/7/diffstat", diffstatPages],
    range: [`/diffstat/${NEW}..${OLD}`, diffstatPages],
    status: [
      `POST /commit/${NEW}/statuses/build`,
      { key: expect.stringMatching(/^.{1,40}$/), state: "FAILED", url: STATUS.url },
    ],
    comment: ["POST /pullrequests/7/comments", { content: { raw: "Done" } }],
    access: (writes) => [
      "/permissions/repositories/app",
      { values: [{ user: { uuid: "5" }, permission: writes ? "admin" : "read" }] },
    ],
  },
  "harness-code": {
    root: "/api/v1/repos/acme/app/+",
    authorization: "Bearer t0ken",
    throttle: () => new Reply(429, {}, { "retry-after": "0" }),
    files: ["/pullreq/7/diff", FILES.map((path) => ({ path }))],
    range: [`/diff/${OLD}...${NEW}`, FILES.map((path) => ({ path }))],
    status: [`PUT /checks/commits/${NEW}`, { identifier: "switchyard-ci-push", status: "failure", link: STATUS.url }],
    comment: ["POST /pullreq/7/comments", { text: "Done" }],
  },
};

describe.each([...FORGES.keys()])("%s", (forge) => {
  const { root, accessRoot = root, authorization, throttle, files, range, status, comment, access } = APIS[forge];
  const under = (route) => route.replace(" ", ` ${root}`);

  test("offers the calls that its API has", async () => {
    const api = apiOf(forge, await startMock());
    const offered = [api.pullRequestFiles, api.rangeFiles, api.setStatus, api.actorWrites];
    expect(offered.map(Boolean)).toEqual([files, range, status, access].map(Boolean));
  });

  if (files) {
    test("lists every page of files, through a throttle and faults", async () => {
      const mock = await startMock({ [`GET ${root}${files[0]}`]: files[1], [`GET ${root}${range[0]}`]: range[1] });
      mock.faults.push(throttle(), new Reply(502));
      expect(await apiOf(forge, mock).pullRequestFiles(7)).toEqual(FILES);
      mock.faults.push("drop");
      expect(await apiOf(forge, mock).rangeFiles(OLD, NEW)).toEqual(FILES);
      expect(new Set(mock.requests.map(({ headers }) => headers.authorization))).toEqual(new Set([authorization]));
    });

    test("sets a commit's status", async () => {
      const mock = await startMock({ [under(status[0])]: new Reply(201) });
      await apiOf(forge, mock).setStatus(NEW, STATUS);
      expect(mock.requests).toMatchObject([{ json: status[1] }]);
    });
  }

  if (access) {
    test.each([true, false])("finds that write access is %s", async (writes) => {
      const [path, body] = access(writes);
      expect(await apiOf(forge, await startMock({ [`GET ${accessRoot}${path}`]: body })).actorWrites()).toBe(writes);
    });
  }

  test("comments after a throttle, but does not repeat a write that may have happened", async () => {
    const mock = await startMock({ [under(comment[0])]: new Reply(201) });
    mock.faults.push(throttle());
    await apiOf(forge, mock).comment("Done");
    expect(mock.requests).toMatchObject([{ json: comment[1] }, { json: comment[1] }]);
    mock.faults.push(new Reply(500));
    await expect(apiOf(forge, mock).comment("Done")).rejects.toMatchObject({
      details: { retryAt: expect.any(Number) },
    });
    expect(mock.requests).toHaveLength(3);
  });
});

describe("any client", () => {
  const root = APIS.github.root;

  test("stays away while a long rate limit lasts, and says until when", async () => {
    const mock = await startMock();
    const reset = Math.floor(Date.now() / 1000) + 3600;
    mock.faults.push(new Reply(403, {}, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(reset) }));
    for (const _ of [1, 2]) {
      await expect(apiOf("github", mock).commit(NEW)).rejects.toMatchObject({ details: { retryAt: reset * 1000 } });
    }
    expect(mock.requests).toHaveLength(1);
  });

  test("does not retry a refusal", async () => {
    const mock = await startMock();
    mock.faults.push(new Reply(403, { message: "Resource not accessible" }));
    await expect(apiOf("github", mock).commit(NEW)).rejects.toThrow(/gave 403: .*not accessible/);
    expect(mock.requests).toHaveLength(1);
  });

  test("follows a renamed repository, but takes its token to no other server", async () => {
    const other = await startMock();
    const mock = await startMock({
      [`GET ${root}/commits/${NEW}`]: new Reply(301, {}, { location: "/moved" }),
      "GET /moved": { sha: NEW, commit: { message: "Hello" } },
      [`GET ${root}/commits/${OLD}`]: new Reply(301, {}, { location: `${other.url}/moved` }),
      [`GET ${root}/pulls/7/files`]: ({ query }) =>
        new Reply(
          200,
          [{ filename: `page-${query.page ?? 1}` }],
          query.page ? {} : { link: `<${other.url}/x?page=2>; rel="next"` },
        ),
    });
    const api = apiOf("github", mock);
    expect(await api.commit(NEW)).toEqual({ sha: NEW, message: "Hello" });
    await expect(api.commit(OLD)).rejects.toThrow(/gave 301/);
    expect(await api.pullRequestFiles(7)).toEqual(["page-1", "page-2"]);
    expect(other.requests).toEqual([]);
  });

  test("keeps an event's text inside its path, and a bad token out of its errors", async () => {
    const mock = await startMock();
    expect(() => apiOf("github", mock, undefined, { repo: "../../admin" })).toThrow(/no valid place/);
    await expect(apiOf("github", mock, { token: "top\nsecret" }).commit(NEW)).rejects.toThrow(
      /^(?!.*secret).*check the connector$/s,
    );
    expect(await apiOf("github", mock, undefined, { ...PLACE, actor: "a/../b?c" }).actorWrites()).toBe(false);
    expect(mock.requests.map(({ route }) => route)).toEqual([`GET ${root}/collaborators/a%2F..%2Fb%3Fc/permission`]);
  });
});

test("GitHub gives no list for a comparison that it cut, and both sides of a forced push", async () => {
  const compare = (from, to) => `GET ${APIS.github.root}/compare/${from}...${to}`;
  const mock = await startMock({
    [compare(OLD, NEW)]: { behind_by: 1, files: [{ filename: "new", previous_filename: "renamed" }] },
    [compare(NEW, OLD)]: { files: [{ filename: "dropped" }] },
    [compare("main", NEW)]: { behind_by: 4, files: Array(300).fill({ filename: "x" }) },
  });
  expect(await apiOf("github", mock).rangeFiles(OLD, NEW)).toEqual(["dropped", "new", "renamed"]);
  expect(await apiOf("github", mock).rangeFiles("main", NEW)).toBeUndefined();
});

test("GitLab's refusal to go from running to pending is no fault", async () => {
  const { root } = APIS.gitlab;
  const mock = await startMock({
    [`POST ${root}/statuses/${NEW}`]: new Reply(400, { message: "Cannot transition status" }),
    [`GET ${root}/repository/commits/${NEW}/statuses`]: [{ status: "running" }],
  });
  await apiOf("gitlab", mock).setStatus(NEW, { ...STATUS, state: "waiting" });
  await expect(apiOf("gitlab", mock).setStatus(NEW, STATUS)).rejects.toThrow(/gave 400/);
});

test("a GitHub App gets a fresh token for each clone and each report, so a long run never holds a stale one", async () => {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  let minted = 0;
  const asApp =
    (answer) =>
    ({ headers }) => {
      const [head, claims, signature] = headers.authorization.replace("Bearer ", "").split(".");
      const { iss, iat, exp } = JSON.parse(Buffer.from(claims, "base64url").toString());
      const isSigned = createVerify("RSA-SHA256").update(`${head}.${claims}`).verify(publicKey, signature, "base64url");
      return isSigned && iss === "12" && exp - iat <= 600 ? answer() : new Reply(401);
    };
  const mock = await startMock({
    "GET /api/v3/repos/acme/app/installation": asApp(() => ({ id: 34 })),
    "POST /api/v3/app/installations/34/access_tokens": asApp(() => new Reply(201, { token: `token-${++minted}` })),
    "POST /api/v3/repos/acme/app/issues/7/comments": ({ headers }) =>
      new Reply(headers.authorization === `Bearer token-${minted}` ? 201 : 401),
  });
  const app = {
    type: "github",
    url: mock.url,
    appId: "12",
    privateKey: privateKey.export({ type: "pkcs1", format: "pem" }),
  };
  const clone = () => cloneCredentials(app, `${mock.url}/acme/app.git`);
  expect(await clone()).toEqual({ username: "x-access-token", password: "token-1" });
  await apiOf("github", mock, app).comment("One");
  expect((await clone()).password).toBe("token-3");
  await apiOf("github", mock, app).comment("Two");
  await expect(cloneCredentials({ ...app, privateKey: "oops" })).rejects.toThrow(/not an RSA private key/);
});

test("a token clones under its forge's user name", async () => {
  expect(await cloneCredentials({ type: "GitLab", token: "t\n" })).toEqual({ username: "oauth2", password: "t" });
  expect(await cloneCredentials({ type: "git", username: "me", password: "p" })).toEqual({
    username: "me",
    password: "p",
  });
  expect(await cloneCredentials({ type: "github" })).toBeUndefined();
});
